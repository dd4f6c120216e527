import { parseArgs } from 'node:util'
import type { ParseArgsOptionsConfig } from 'node:util'
import { InputProblem } from '../../testing/problem.ts'
import { printable } from '../../testing/source-text.ts'

export interface Command {
  help: string
  /** Gives the exit status, if that is not 0. */
  run(args: string[]): Promise<number | void>
}

/** A wrong command line. */
export class UsageProblem extends Error {}

/** What to tell the user of an error that their input caused. Any other is a bug, and gives `undefined`. */
export function problemOf(error: any): string | undefined {
  if (error instanceof RangeError && error.message.includes('call stack'))
    return 'the input is nested too deeply, or its references go round in a circle'
  const isTheirs = error instanceof InputProblem || error instanceof UsageProblem || error?.syscall
  return isTheirs ? printable(error.message) : undefined
}

type Flags<Options extends ParseArgsOptionsConfig> = ReturnType<
  typeof parseArgs<{ args: string[]; options: Options; allowPositionals: true }>
>['values']

/** The flags, and the one argument that may stand beside them. */
export function readArguments<const Options extends ParseArgsOptionsConfig>(
  args: string[],
  options: Options,
): { subject: string | undefined; flags: Flags<Options> } {
  let parsed
  try {
    parsed = parseArgs({ args, options, allowPositionals: true })
  } catch (error) {
    throw new UsageProblem((error as Error).message.split('. ')[0])
  }
  const [subject, extra] = parsed.positionals
  if (extra !== undefined) throw new UsageProblem(`"${extra}" is one argument too many`)
  return { subject, flags: parsed.values }
}

export function required<T>(value: T | undefined, name: string): T {
  if (value === undefined || value === '') throw new UsageProblem(`${name} is missing`)
  return value
}

/** Not through `console`, which a user's module shares. */
export const print = (text: string): void => void process.stdout.write(`${text}\n`)

export function printWarnings(warnings: Iterable<string>): void {
  for (const warning of warnings) console.error(`warning: ${printable(warning)}`)
}

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count} ${count === 1 ? one : many}`
