import { dirname } from 'node:path'
import { isPlain } from '../../core/values/kinds.ts'
import { InputProblem } from '../../testing/problem.ts'
import type { Inputs } from '../openapi/read/inputs.ts'
import { isUrl } from '../openapi/read/source.ts'
import { print, printWarnings, readArguments, required, UsageProblem } from './command.ts'
import type { Command } from './command.ts'
import { ownConfig, settledConfig } from './import-config.ts'
import type { GivenConfig, ImportConfig } from './import-config.ts'
import { importOnce, upToDate, wrote } from './import-once.ts'
import { ImportWatcher } from './import-watcher.ts'
import { loadModule } from './load-module.ts'

const HELP = `Usage: request-group import SPEC --out DIR [options]

Writes request classes for OpenAPI 3.0 to 3.2 or Swagger 2.0, in JSON or YAML. SPEC is a file, an http(s) URL,
or - for standard input.

  --out DIR        Where the TypeScript files go
  --schemas KIND   "typed" for types alone (the default), or "zod" or "valibot" to validate at run time
  --tag NAME       Only the operations with this tag. Repeat it for several.
  --names SOURCE   Name classes by "id" (the default), "summary" or "path"
  --keys STYLE     With schemas: fields are named as in the "spec" (the default), or in "camel" case
  --dates          With schemas: a date-time is a Date
  --int64 KIND     With schemas: a 64-bit integer is a "number" (the default) or a "bigint"
  --allow-blank    With schemas: a string with a format or a pattern, and no minLength, may also be ''
  --header LINE    Send 'Name: value' to the spec's origin. Repeat it for several.
  --config FILE    A module whose default export has these values, patch(spec) and name(operation)
  --watch          Import again when the spec, a file that it refers to or the config changes
  --check          Write nothing, and exit with 1 if the output is stale`

const FLAGS = {
  out: { type: 'string' },
  schemas: { type: 'string' },
  tag: { type: 'string', multiple: true },
  names: { type: 'string' },
  keys: { type: 'string' },
  dates: { type: 'boolean' },
  int64: { type: 'string' },
  'allow-blank': { type: 'boolean' },
  header: { type: 'string', multiple: true },
  config: { type: 'string' },
  watch: { type: 'boolean' },
  check: { type: 'boolean' },
} as const

type Arguments = ReturnType<typeof readArguments<typeof FLAGS>>

async function readConfig(file: string, inputs?: Inputs): Promise<GivenConfig> {
  const config = (await loadModule(file, inputs)).exports.default
  if (!isPlain(config)) throw new InputProblem(`${file}: its default export must be an object`)
  return ownConfig(config, file, dirname(file))
}

async function configOf({ subject, flags }: Arguments, inputs?: Inputs): Promise<ImportConfig> {
  const given = { ...(flags.config && (await readConfig(flags.config, inputs))), ...flags } as GivenConfig
  const spec = required(subject ?? given.spec, 'SPEC')
  const config = settledConfig({ ...given, spec, out: required(given.out, '--out') })
  if (flags.header && !isUrl(spec)) throw new UsageProblem('--header needs a SPEC that is a URL')
  if (flags.watch && config.check)
    throw new UsageProblem('--watch writes the output and --check does not, so give only one')
  if (flags.watch && spec === '-')
    throw new UsageProblem('--watch needs a file or a URL, since standard input is read only once')
  return config
}

async function watch(given: Arguments): Promise<void> {
  let isStarting = true
  let misuse: unknown
  const loadConfig = (inputs: Inputs): Promise<ImportConfig> =>
    configOf(given, inputs).catch((error) => {
      // A wrong command line ends the command. Later on, it is the config that has changed.
      if (isStarting && error instanceof UsageProblem) {
        misuse = error
        watcher.stop()
      }
      throw error
    })
  const watcher = new ImportWatcher(loadConfig, {
    warned: (warning) => console.error(`warning: ${warning}`),
    failed: (problem) => console.error(`error: ${problem}\nThe output stays as it is until this is mended.`),
    succeeded: print,
  })
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => watcher.stop())

  await watcher.update()
  if (misuse) throw misuse
  isStarting = false
  print('Watching for changes. Press Ctrl-C to stop.')
  await watcher.watch({ ref: true })
}

async function run(args: string[]): Promise<void> {
  const given = readArguments(args, FLAGS)
  if (given.flags.watch) return watch(given)
  const config = await configOf(given)
  const { classCount } = await importOnce(config, printWarnings)
  print(config.check ? upToDate(config.out) : wrote(classCount, config.out))
}

export const importCommand: Command = { help: HELP, run }
