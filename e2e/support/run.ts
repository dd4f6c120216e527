import { execFile } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'

export interface Ran {
  status: number
  /** Standard output, then standard error. */
  output: string
}

/** Runs a program to its end. It does not block, so a server in this process can answer it. */
export function run(command: string, args: string[], cwd = '.', timeout = 540_000): Promise<Ran> {
  return new Promise((done) => {
    execFile(command, args, { cwd, timeout, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
      const status = error ? (typeof error.code === 'number' ? error.code : -1) : 0
      done({ status, output: (stdout + stderr).trim() })
    })
  })
}

/** As `run`, for a step that must succeed. It gives the output. */
export async function mustRun(...args: Parameters<typeof run>): Promise<string> {
  const { status, output } = await run(...args)
  if (status !== 0) throw new Error(`${args[0]} ${args[1].join(' ')} ended with ${status}:\n${output}`)
  return output
}

export function writeFiles(folder: string, files: Record<string, string | Uint8Array>): void {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), contents)
  }
}

/** Each is called by its path, because both install a `tsc` command. */
export const compilers = [
  { version: '5.9', tsc: resolve('node_modules/typescript-5/bin/tsc') },
  { version: '7', tsc: resolve('node_modules/typescript/bin/tsc') },
]

/** Compiles files in a folder as a user's strict project would. */
export function compile(
  tsc: string,
  folder: string,
  files: Record<string, string>,
  options: object = {},
): Promise<Ran> {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: 'es2022',
    module: 'nodenext',
    skipLibCheck: true,
    types: [],
    ...options,
  }
  writeFiles(folder, { ...files, 'tsconfig.json': JSON.stringify({ compilerOptions }) })
  return run(process.execPath, [tsc, '-p', '.', '--pretty', 'false'], folder)
}
