import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { mustRun, writeFiles } from '../e2e/support/run.ts'
import { installOnDemand } from '../scripts/on-demand.js'
import { workFolder } from './work-folder.ts'

/** Runs a script that imports another generator under the name `generator`, and gives its folder. */
export async function generateWith(name: string, version: string, script: string): Promise<string> {
  const folder = workFolder()
  symlinkSync(await installOnDemand(name, version, 'typescript@5.9'), join(folder, 'node_modules/generator'))
  writeFiles(folder, { 'generate.js': script })
  await mustRun(process.execPath, ['--max-old-space-size=8000', 'generate.js'], folder)
  return folder
}

/** A folder with hey-api's output in `out`. */
export function heyApiOutput(input: string, plugins: unknown[]): Promise<string> {
  const config = JSON.stringify({ input, output: 'out', plugins, logs: { level: 'silent', file: false } })
  const script = `import { createClient } from 'generator'; await createClient(${config})`
  return generateWith('@hey-api/openapi-ts', '0.99.0', script)
}
