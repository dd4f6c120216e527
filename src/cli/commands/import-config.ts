// The importer's values, whether they come from flags, a config file or the Vite plug-in.
import { relative, resolve } from 'node:path'
import { aBoolean, aFunction, aString, checkOptions, oneOf } from '../../core/check-options.ts'
import type { Rule } from '../../core/check-options.ts'
import { InputProblem } from '../../testing/problem.ts'
import { isUrl } from '../openapi/read/source.ts'
import { UsageProblem } from './command.ts'

/** What to import, and how: the options of the Vite plug-in, or a config file for `request-group import`. */
export interface ImportConfig {
  /** The spec: a file, or an http(s) URL. */
  spec: string
  /** The folder that the TypeScript files go to. */
  out: string
  /** `'typed'` for types alone, which is the default. `'zod'` and `'valibot'` validate at run time. */
  schemas?: 'typed' | 'zod' | 'valibot' | undefined
  /** Only the operations with this tag, or with one of these. */
  tag?: string | readonly string[] | undefined
  /** What names a class. The default is the operation's `'id'`. */
  names?: 'id' | 'summary' | 'path' | undefined
  /** With schemas: under `'camel'` the app has `firstName` where the wire has `first_name`. The default is `'spec'`. */
  keys?: 'spec' | 'camel' | undefined
  /** With schemas: a date-time is a `Date`. */
  dates?: boolean | undefined
  /** With schemas: what a 64-bit integer is. The default is `'number'`. */
  int64?: 'number' | 'bigint' | undefined
  /** With schemas: a string with a format or a pattern, and no `minLength`, may also be `''`. */
  allowBlank?: boolean | undefined
  /** `'Name: value'`, or a list of them, to send with the requests for a spec at a URL. */
  header?: string | readonly string[] | undefined
  /** Write nothing, and fail if the output is stale. */
  check?: boolean | undefined
  /** Changes the spec before it is read, or gives another. */
  patch?: ((spec: any) => unknown) | undefined
  /** Names a class. It gets the operation as the spec has it, with `method`, `path` and the usual `name`. */
  name?:
    | ((operation: {
        method: string
        path: string
        name: string
        [field: string]: any
      }) => string | undefined)
    | undefined
}

export type GivenConfig = Partial<ImportConfig> & { 'allow-blank'?: boolean | undefined }

const CHOICES = {
  schemas: ['typed', 'zod', 'valibot'],
  names: ['id', 'summary', 'path'],
  keys: ['spec', 'camel'],
  int64: ['number', 'bigint'],
}

const texts: Rule = [
  (value) => [value].flat().every((item) => typeof item === 'string'),
  'a string or a list of them',
]

const RULES = {
  ...Object.fromEntries(Object.entries(CHOICES).map(([name, allowed]) => [name, oneOf(allowed)])),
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
}

/** A bug in the user's own function is bad input, and is named as theirs. */
function blamed(where: string): (error: any) => never {
  return (error) => {
    throw new InputProblem(`${where}: ${error?.message ?? error}`)
  }
}

/** Checks the object that `owner` gave, whose paths start from `folder`. */
export function ownConfig(config: GivenConfig, owner: string, folder: string): GivenConfig {
  try {
    checkOptions(owner, config, RULES)
  } catch (error) {
    throw new InputProblem((error as Error).message)
  }

  const { spec, out, patch, name } = config
  const beside = (path: string): string => relative('', resolve(folder, path)) || '.'
  return {
    ...config,
    ...(spec && spec !== '-' && !isUrl(spec) && { spec: beside(spec) }),
    ...(out && { out: beside(out) }),
    ...(patch && {
      patch: (root) =>
        Promise.resolve(root)
          .then(patch)
          .catch(blamed(`${owner}, in patch`)),
    }),
    ...(name && {
      name(operation) {
        try {
          return name(operation)
        } catch (error) {
          return blamed(`${owner}, in name`)(error)
        }
      },
    }),
  }
}

export function headersOf({ header = [] }: GivenConfig): Headers {
  try {
    return new Headers(
      [header].flat().map((line) => /^([^:]*):(.*)$/.exec(line)!.slice(1) as [string, string]),
    )
  } catch {
    // The line is not quoted, since it holds a credential.
    throw new UsageProblem("--header must be 'Name: value', on one line and in Latin-1")
  }
}

/** Refuses values that do not go together. */
export function settledConfig(given: GivenConfig & ImportConfig): ImportConfig {
  const config = { ...given, allowBlank: given['allow-blank'] ?? given.allowBlank }
  for (const [flag, allowed] of Object.entries(CHOICES)) {
    const value = config[flag as keyof typeof CHOICES]
    if (value !== undefined && !allowed.includes(value))
      throw new UsageProblem(`--${flag} must be "${allowed.join('" or "')}"`)
  }
  const needingSchemas = [
    [config.dates, '--dates', 'converts'],
    [config.int64 === 'bigint', '--int64 bigint', 'converts'],
    [config.keys === 'camel', '--keys camel', 'renames'],
    [config.allowBlank, '--allow-blank', 'checks'],
  ] as const
  for (const [isOn, flag, verb] of needingSchemas)
    if (isOn && (config.schemas ?? 'typed') === 'typed')
      throw new UsageProblem(`${flag} needs --schemas zod or valibot, since a type ${verb} nothing`)
  headersOf(config)
  return config
}
