#!/usr/bin/env node
import { problemOf, UsageProblem } from './commands/command.ts'
import type { Command } from './commands/command.ts'

// Each is loaded on demand, so that none waits for the dependencies of another.
const COMMANDS: Record<string, () => Promise<Command>> = {
  import: async () => (await import('./commands/import.ts')).importCommand,
  export: async () => (await import('./commands/export.ts')).exportCommand,
  check: async () => (await import('./commands/check.ts')).checkCommand,
  trim: async () => (await import('./commands/trim.ts')).trimCommand,
}
const EXIT_STATUS = 'Exit status: 0 on success, 1 for bad input or a finding, 2 for a wrong command line.'

const [name = '', ...args] = process.argv.slice(2)
const command = Object.hasOwn(COMMANDS, name) ? await COMMANDS[name]!() : undefined

async function help(): Promise<string> {
  const shown = command ? [command] : await Promise.all(Object.values(COMMANDS).map((load) => load()))
  return [...shown.map((one) => one.help), EXIT_STATUS].join('\n\n')
}

try {
  if ([name, ...args].some((arg) => arg === '--help' || arg === '-h')) console.log(await help())
  else if (command) process.exitCode = (await command.run(args)) ?? 0
  else throw new UsageProblem(name ? `unknown command "${name}"` : 'no command given')
} catch (error) {
  const problem = problemOf(error)
  if (problem === undefined) throw error
  console.error(`error: ${problem}`)
  if (error instanceof UsageProblem) console.error(`\n${await help()}`)
  process.exitCode = error instanceof UsageProblem ? 2 : 1
}

// A user's module may have left a timer or a socket open. The wait is for output that a pipe has not yet taken.
await Promise.all(
  [process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))),
)
process.exit()
