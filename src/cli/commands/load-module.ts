import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs'
import Module from 'node:module'
import { tmpdir } from 'node:os'
import { basename, dirname, join, relative, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build } from 'esbuild'
import type { BuildFailure, BuildOptions, Message, Plugin } from 'esbuild'
import { InputProblem } from '../../testing/problem.ts'
import type { Inputs } from '../openapi/read/inputs.ts'
import { bundleOptions, failWhenRun } from './bundle-module.ts'
import { isFile, loadEnv } from './env.ts'

export interface Loaded {
  exports: Record<string, any>
  /** Those of the user's files that it imports, and its own. */
  allExports: Record<string, unknown>[]
}

/** The user's file and line that threw. Only a failure pays for the source map. */
async function placeOf(error: unknown, options: BuildOptions): Promise<string | undefined> {
  const outfile = options.outfile!
  const frames = `${(error as Error | undefined)?.stack}`.split(`${basename(outfile)}:`).slice(1)
  if (frames.length === 0 || !Module.SourceMap) return undefined
  await build({ ...options, sourcemap: 'external' })
  const map = new Module.SourceMap(JSON.parse(readFileSync(`${outfile}.map`, 'utf8')))
  const places = frames.flatMap((frame) => {
    const [line = 1, column = 1] = frame.split(':', 2).map((number) => parseInt(number))
    const entry = map.findEntry(line - 1, column - 1)
    if (!('originalSource' in entry) || !entry.originalSource) return []
    return `${relative('.', resolve(dirname(outfile), entry.originalSource))}:${entry.originalLine + 1}`
  })
  return places.find((place) => !place.includes('node_modules')) ?? places[0]
}

/** `refusals` are the bundler's words for what `failWhenRun` has put off. */
async function describeFailure(error: any, options: BuildOptions, refusals: Message[]): Promise<string> {
  const unbuilt = error?.unbuilt
    ? refusals.find(({ location }) => location?.lineText.includes(error.unbuilt))
    : (error as Partial<BuildFailure> | undefined)?.errors?.[0]
  const place = unbuilt?.location
    ? `${unbuilt.location.file}:${unbuilt.location.line}`
    : await placeOf(error, options)
  return `${unbuilt?.text ?? error?.message ?? error}${place ? ` (${place})` : ''}`
}

/** Adds the user's files to `inputs`, and for one that is missing the folder in which it would appear. */
const listFiles = (inputs: Inputs): Plugin => ({
  name: 'list-files',
  setup(bundler) {
    bundler.onLoad({ filter: /^/ }, ({ path, namespace }) => {
      if (/^(file|raw)$/.test(namespace) && !/[\\/]node_modules[\\/]/.test(path)) inputs.addFile(path)
      return undefined
    })
    bundler.onEnd(({ errors }) => {
      for (const { text, location } of errors) {
        const missing = /^Could not resolve "(\..*)"/.exec(text)?.[1]
        if (missing && location) inputs.addFile(dirname(resolve(dirname(location.file), missing)))
      }
    })
  },
})

/** Runs a user's TypeScript or JavaScript file, with the path aliases of its tsconfig and with `import.meta.env`. */
export async function loadModule(file: string, inputs?: Inputs): Promise<Loaded> {
  inputs?.addFile(file)
  if (!isFile(file)) throw new InputProblem(`${file}: no such file`)
  const path = realpathSync(file)
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'request-group-')))
  const outfile = join(folder, 'bundled-module.mjs')
  const options = bundleOptions(path, outfile, loadEnv(path))
  if (inputs) options.plugins!.unshift(listFiles(inputs))
  let refusals: Message[] = []
  try {
    await build(options).catch(({ errors }: BuildFailure) => {
      // The fault may lie in what never runs, such as a lazy route or a package's optional dependency.
      refusals = errors
      options.plugins!.push(failWhenRun)
      return build(options)
    })
    const { exports, __ownExports: others } = await import(pathToFileURL(outfile).href)
    return { exports, allExports: [exports, ...others] }
  } catch (error) {
    throw new InputProblem(`${file} does not load: ${await describeFailure(error, options, refusals)}`)
  } finally {
    rmSync(folder, { recursive: true })
  }
}
