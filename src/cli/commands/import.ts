import { dirname, relative, resolve } from 'node:path'
import { aBoolean, aFunction, aString, checkOptions, oneOf } from '../../core/check-options.ts'
import type { Rule } from '../../core/check-options.ts'
import { generate } from '../openapi/generate.ts'
import type { GenerateOptions } from '../openapi/generate.ts'
import { staleFiles, writeOutput } from '../openapi/output.ts'
import { isUrl, openSource } from '../openapi/read/source.ts'
import { InputProblem } from '../../testing/problem.ts'
import { isPlain } from '../../core/values/kinds.ts'
import { counted, printWarnings, readArguments, required, UsageProblem } from './command.ts'
import type { Command } from './command.ts'
import { libraryWarnings } from './installed-library.ts'
import { loadModule } from './load-module.ts'

const HELP = `Usage: request-group import SPEC --out DIR [options]

Writes request classes for OpenAPI 3.0 to 3.2 or Swagger 2.0, in JSON or YAML. SPEC is a file, an http(s) URL,
or - for standard input.

  --out DIR        Where the TypeScript files go
  --schemas KIND   "typed" for types alone (the default), or "zod" or "valibot" to validate at run time
  --tag NAME       Only the operations with this tag. Repeat it for several.
  --names SOURCE   Name classes by "id" (the default), "summary" or "path"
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
  dates: { type: 'boolean' },
  int64: { type: 'string' },
  'allow-blank': { type: 'boolean' },
  header: { type: 'string', multiple: true },
  config: { type: 'string' },
  check: { type: 'boolean' },
} as const

const CHOICES = {
  schemas: ['typed', 'zod', 'valibot'],
  names: ['id', 'summary', 'path'],
  int64: ['number', 'bigint'],
}

interface Config extends Pick<GenerateOptions, 'schemas' | 'names' | 'name' | 'dates' | 'allowBlank'> {
  'allow-blank'?: boolean
  spec?: string
  out?: string
  int64?: string
  tag?: string | string[]
  header?: string | string[]
  check?: boolean
  patch?(spec: unknown): unknown
}

/** A bug in the user's own function is bad input, and is named as theirs. */
function blamed(where: string): (error: any) => never {
  return (error) => {
    throw new InputProblem(`${where}: ${error?.message ?? error}`)
  }
}

async function readConfig(file: string): Promise<Config> {
  const config: Config = (await loadModule(file)).exports.default
  if (!isPlain(config)) throw new InputProblem(`${file}: its default export must be an object`)
  const texts: Rule = [
    (value) => [value].flat().every((item) => typeof item === 'string'),
    'a string or a list of them',
  ]
  const choices = Object.fromEntries(Object.entries(CHOICES).map(([name, allowed]) => [name, oneOf(allowed)]))
  try {
    checkOptions(file, config, {
      ...choices,
      spec: aString,
      out: aString,
      tag: texts,
      header: texts,
      dates: aBoolean,
      allowBlank: aBoolean,
      'allow-blank': aBoolean,
      check: aBoolean,
      patch: aFunction,
      name: aFunction,
    })
  } catch (error) {
    throw new InputProblem((error as Error).message)
  }

  const { spec, out, patch, name }: Config = config
  const beside = (path: string): string => relative('', resolve(dirname(file), path)) || '.'
  return {
    ...config,
    ...(spec && spec !== '-' && !isUrl(spec) && { spec: beside(spec) }),
    ...(out && { out: beside(out) }),
    ...(patch && {
      patch: (root) =>
        Promise.resolve(root)
          .then(patch)
          .catch(blamed(`${file}, in patch`)),
    }),
    ...(name && {
      name(operation) {
        try {
          return name(operation)
        } catch (error) {
          return blamed(`${file}, in name`)(error)
        }
      },
    }),
  }
}

function headersOf(lines: string[]): Headers {
  try {
    return new Headers(lines.map((line) => /^([^:]*):(.*)$/.exec(line)!.slice(1) as [string, string]))
  } catch {
    // The line is not quoted, since it holds a credential.
    throw new UsageProblem("--header must be 'Name: value', on one line and in Latin-1")
  }
}

async function run(args: string[]): Promise<void> {
  const { subject, flags } = readArguments(args, FLAGS)
  const config = { ...(flags.config && (await readConfig(flags.config))), ...flags } as Config
  const spec = required(subject ?? config.spec, 'SPEC')
  const out = required(config.out, '--out')
  for (const [flag, allowed] of Object.entries(CHOICES)) {
    const given = config[flag as keyof typeof CHOICES]
    if (given !== undefined && !allowed.includes(given))
      throw new UsageProblem(`--${flag} must be "${allowed.join('" or "')}"`)
  }
  const { schemas = 'typed', names, name, dates, patch, tag = [], header = [] } = config
  const [validates, bigints] = [schemas !== 'typed', config.int64 === 'bigint']
  if ((dates || bigints) && !validates)
    throw new UsageProblem(
      `${dates ? '--dates' : '--int64 bigint'} needs --schemas zod or valibot, since a type converts nothing`,
    )
  const allowBlank = config['allow-blank'] ?? config.allowBlank
  if (allowBlank && !validates)
    throw new UsageProblem('--allow-blank needs --schemas zod or valibot, since a type checks nothing')
  if (flags.header && !isUrl(spec)) throw new UsageProblem('--header needs a SPEC that is a URL')

  const source = await openSource(spec, headersOf([header].flat()))
  if (patch) source.first.root = (await patch(source.first.root)) ?? source.first.root
  const { files, classCount, warnings } = generate(source, {
    tags: [tag].flat(),
    schemas,
    names,
    name,
    dates,
    bigints,
    allowBlank,
  })
  printWarnings(warnings)
  if (!config.check) {
    writeOutput(out, files)
    if (schemas !== 'typed') printWarnings(libraryWarnings(schemas, out))
    return console.log(`Wrote ${counted(classCount, 'request class', 'request classes')} to ${out}.`)
  }
  const stale = staleFiles(out, files)
  if (stale.length > 0)
    throw new InputProblem(`${out} is stale: ${stale.join(', ')}. Run the same command without --check.`)
  console.log(`${out} is up to date.`)
}

export const importCommand: Command = { help: HELP, run }
