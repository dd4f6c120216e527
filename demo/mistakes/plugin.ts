import { spawnSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Plugin } from 'vite'

const ID = 'virtual:mistakes'
const CASES = join(import.meta.dirname, 'cases')
const TSC = join(import.meta.dirname, '../../node_modules/typescript/bin/tsc')

/** A case's first line is its title, and what follows its first blank line is shown. */
function compileCases(): object[] {
  const { stdout, stderr } = spawnSync(process.execPath, [TSC, '-p', '.', '--pretty', 'false'], {
    cwd: CASES,
    encoding: 'utf8',
  })
  const diagnostics = stdout.split(/^(?=\S)/m)
  return readdirSync(CASES)
    .filter((file) => file.endsWith('.ts'))
    .map((file) => {
      const found = diagnostics.find((text) => text.startsWith(`${file}(`))
      if (!found) throw new Error(`The compiler found no mistake in ${file}.\n${stdout}${stderr}`)
      const [, line, message] = /\((\d+),\d+\): error (.*)/s.exec(found)!
      const lines = readFileSync(join(CASES, file), 'utf8').trimEnd().split(/\r?\n/)
      const start = lines.indexOf('') + 1
      return {
        title: lines[0]!.slice(3),
        lines: lines.slice(start),
        wrongLine: Number(line) - 1 - start,
        message: message!.trim(),
      }
    })
}

/** Runs the compiler on the cases at build time, so that the demo shows its real messages. */
export function mistakes(): Plugin {
  return {
    name: 'mistakes',
    resolveId: (id) => (id === ID ? `\0${ID}` : undefined),
    load: (id) => (id === `\0${ID}` ? `export default ${JSON.stringify(compileCases())}` : undefined),
  }
}
