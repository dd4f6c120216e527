import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { expect, inject } from 'vitest'
import { compile, compilers, run, writeFiles } from '../support/run.ts'
import type { Ran } from '../support/run.ts'
import { appFolder, runModule } from './app.ts'

/** Runs the installed command in a folder. */
export function command(folder: string, ...args: string[]): Promise<Ran> {
  return run(join(inject('packed').app, 'node_modules/.bin/request-group'), args, folder, 60_000)
}

export const specOf = (paths: object, schemas: object = {}, more: object = {}): object => ({
  openapi: '3.1.0',
  info: { title: 'Test', version: '1' },
  paths,
  components: { schemas },
  ...more,
})

export const ref = (name: string): object => ({ $ref: `#/components/schemas/${name}` })
export const content = (schema: unknown, type = 'application/json'): object => ({
  content: { [type]: { schema } },
})

/** Imports a spec into `api` in a new folder. */
export async function imported(spec: object, ...flags: string[]): Promise<Ran & { folder: string }> {
  const folder = appFolder()
  writeFiles(folder, { 'spec.json': JSON.stringify(spec, null, 1) })
  return { folder, ...(await command(folder, 'import', 'spec.json', '--out', 'api', ...flags)) }
}

/** Runs TypeScript that imports the output, and gives the JSON that it prints. */
export async function runApp(folder: string, contents: string): Promise<any> {
  const stdin = { contents, resolveDir: folder, loader: 'ts' } as const
  buildSync({ stdin, bundle: true, packages: 'external', format: 'esm', outfile: join(folder, 'app.mjs') })
  return JSON.parse(await runModule(`import './app.mjs'`, folder))
}

export async function expectToCompile(folder: string, files: Record<string, string> = {}): Promise<void> {
  for (const { tsc } of compilers) {
    const options = { verbatimModuleSyntax: true, noUncheckedIndexedAccess: true }
    expect(await compile(tsc, folder, files, options)).toEqual({ status: 0, output: '' })
  }
}

/** Compiles a program on both compilers, and gives what it prints. */
export async function compileAndRun(folder: string, source: string, inNode = source): Promise<any> {
  for (const { tsc } of compilers) {
    expect(await compile(tsc, folder, { 'app.ts': source })).toEqual({ status: 0, output: '' })
  }
  return runApp(folder, inNode)
}
