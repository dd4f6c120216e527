import { dirname } from 'node:path'
import { isPlain } from '../../core/values/kinds.ts'
import { InputProblem } from '../../testing/problem.ts'
import { isUrl } from '../openapi/read/source.ts'
import { readArguments, required, UsageProblem } from './command.ts'
import type { Command } from './command.ts'
import { ownConfig, settledConfig } from './import-config.ts'
import type { GivenConfig } from './import-config.ts'
import { importOnce } from './import-once.ts'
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
  check: { type: 'boolean' },
} as const

async function readConfig(file: string): Promise<GivenConfig> {
  const config = (await loadModule(file)).exports.default
  if (!isPlain(config)) throw new InputProblem(`${file}: its default export must be an object`)
  return ownConfig(config, file, dirname(file))
}

async function run(args: string[]): Promise<void> {
  const { subject, flags } = readArguments(args, FLAGS)
  const given = { ...(flags.config && (await readConfig(flags.config))), ...flags } as GivenConfig
  const spec = required(subject ?? given.spec, 'SPEC')
  const config = settledConfig({ ...given, spec, out: required(given.out, '--out') })
  if (flags.header && !isUrl(spec)) throw new UsageProblem('--header needs a SPEC that is a URL')
  console.log(await importOnce(config))
}

export const importCommand: Command = { help: HELP, run }
