import { mkdtempSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { writeFiles } from '../e2e/support/run.ts'

const root = mkdtempSync(join(tmpdir(), 'request-group-bench-'))
process.on('exit', () => rmSync(root, { recursive: true, maxRetries: 5 }))

/** An empty project that finds the built package and its peers by name. It is removed at exit. */
export function workFolder(): string {
  const folder = mkdtempSync(join(root, 'work-'))
  writeFiles(folder, { 'package.json': '{ "type": "module" }', 'node_modules/.keep': '' })
  symlinkSync(resolve(), join(folder, 'node_modules/request-group'))
  for (const name of ['zod', 'valibot', 'openapi-fetch'])
    symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name))
  return folder
}
