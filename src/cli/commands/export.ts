import { existsSync, readFileSync } from 'node:fs'
import { basename, extname } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { dump } from 'js-yaml'
import { documentOf } from '../openapi/export/document.ts'
import { parseSpecFile } from '../openapi/read/read-file.ts'
import { isObject } from '../openapi/read/json.ts'
import type { Json } from '../openapi/read/json.ts'
import { InputProblem } from '../../testing/problem.ts'
import { isUnchecked } from '../../core/schema.ts'
import { counted, print, printWarnings, readArguments, required, UsageProblem } from './command.ts'
import type { Command } from './command.ts'
import { EXPORT_HELP, loadGroup } from './load-group.ts'
import { replaceFile } from './write-file.ts'

const HELP = `Usage: request-group export MODULE --out FILE [options]

Writes OpenAPI 3.1 for the group that MODULE exports.

  --out FILE       A .json, .yaml or .yml file
  --check          Write nothing, and exit with 1 if the file is stale
${EXPORT_HELP}`

const FLAGS = { out: { type: 'string' }, check: { type: 'boolean' }, export: { type: 'string' } } as const
/** How a later run knows its own file, so that it never replaces a spec that somebody wrote. */
const MARK = { 'x-generated-by': 'request-group export' }

/** The schemas that the modules export, each by the first name that it has. */
function schemaNames(modules: Record<string, any>[]): Map<unknown, string> {
  const named = modules
    .flatMap((exports) => Object.entries(exports))
    .filter(
      ([name, value]) =>
        name !== 'default' && value?.['~standard'] && !isUnchecked(value) && !value['~sending'],
    )
  return new Map(named.map(([name, value]) => [value, name] as const).toReversed())
}

/** What a file holds, however a formatter has laid it out. `undefined` if it is no object in JSON or YAML. */
function contentOf(file: string): Json | undefined {
  try {
    const { root } = parseSpecFile(readFileSync(file), file, file)
    return isObject(root) ? root : undefined
  } catch (error) {
    if (error instanceof InputProblem) return undefined
    throw error
  }
}

async function run(args: string[]): Promise<void> {
  const { subject, flags } = readArguments(args, FLAGS)
  const [module, out] = [required(subject, 'MODULE'), required(flags.out, '--out')]
  const extension = extname(out).toLowerCase()
  if (!['.json', '.yaml', '.yml'].includes(extension))
    throw new UsageProblem('--out must end in .json, .yaml or .yml')
  const { api, allExports } = await loadGroup(module, flags.export)
  const { document, warnings } = await documentOf(
    api,
    basename(module, extname(module)),
    schemaNames(allExports),
  )
  Object.assign(document.info, MARK)
  printWarnings(warnings)

  const current = existsSync(out) ? contentOf(out) : undefined
  if (flags.check) {
    if (isDeepStrictEqual(current, document)) return print(`${out} is up to date.`)
    throw new InputProblem(
      `${out} is ${existsSync(out) ? 'stale' : 'missing'}. Run the same command without --check.`,
    )
  }
  if (
    current &&
    Object.keys(current).length > 0 &&
    current.info?.['x-generated-by'] !== MARK['x-generated-by']
  )
    throw new InputProblem(
      `${out} is a file that this command did not write, so nothing was changed. Move it, or choose another --out.`,
    )
  replaceFile(out, extension === '.json' ? `${JSON.stringify(document, undefined, 2)}\n` : dump(document))
  print(`Wrote ${counted(api.requests.length, 'operation')} to ${out}.`)
}

export const exportCommand: Command = { help: HELP, run }
