import { andThen } from './awaitable.ts'
import type { Awaitable } from './awaitable.ts'

/** One reason why a value failed its schema. */
export interface Issue {
  readonly message: string
  /** The keys that lead to the value. Empty for the value as a whole. */
  readonly path: readonly PropertyKey[]
}

interface ReportedIssue {
  readonly message: string
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined
}

type Verdict<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly ReportedIssue[] }

/** Any Standard Schema (Zod, Valibot, ArkType), or `typed()`. `Input` is the type on the wire. */
export interface Schema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly version: 1
    readonly vendor: string
    readonly validate: (value: unknown) => Verdict<Output> | Promise<Verdict<Output>>
    readonly types?: { readonly input: Input; readonly output: Output } | undefined
  }
  /** Set by `parsed()` and `encoded()`. */
  readonly '~sending'?: Sending
}

/** How a schema turns what its writer gives into what is sent. */
export interface Sending {
  readonly kind: 'parsed' | 'encoded'
  /** The schema that was wrapped. */
  readonly schema?: Schema
  prepare(value: unknown, subject: string, isReply?: boolean): Awaitable<unknown>
}

export const unchecked: Schema = {
  '~standard': {
    version: 1,
    vendor: 'request-group',
    validate(value) {
      return { value }
    },
  },
}

/** By its vendor, because a module that a command loads may have its own copy of the package. */
export const isUnchecked = (schema: Schema): boolean => schema['~standard'].vendor === 'request-group'

/**
 * A schema that is only a type: it checks nothing at run time.
 *
 * @example static readonly response = typed<{ id: number }>()
 */
/* @__NO_SIDE_EFFECTS__ */
export function typed<T>(): Schema<T> {
  return unchecked as Schema<T>
}

/** A value is not what its schema describes. `subject` names the value, such as `reply` or `body`. */
export class Misfit extends TypeError {
  declare readonly subject: string
  declare readonly issues: readonly Issue[]

  constructor(message: string, subject: string, issues: readonly Issue[]) {
    super(message)
    Object.assign(this, { subject, issues })
  }
}

export function schemaError(reported: readonly ReportedIssue[], subject: string): Misfit {
  // Copied first, because ArkType reports in subclasses of Array.
  const issues = [...reported].map(({ message, path = [] }) => ({
    message,
    path: [...path].map((step) => (typeof step === 'object' ? step.key : step)),
  }))
  // The message gives only the place: some libraries quote the value, which may be a password.
  const place = [subject, ...(issues[0]?.path ?? [])].map(String).join('.')
  // Zod, ArkType and Valibot each name the rule, by a word of their own that holds no value.
  const { format, code, kind, type } = (reported[0] ?? {}) as Partial<Record<string, unknown>>
  const rule = format ?? code ?? (kind === 'validation' && type)
  const isTelling = typeof rule === 'string' && /^(?!invalid_type|domain|required)\w+$/.test(rule)
  return new Misfit(`${place} fails its schema${isTelling ? `, by the rule "${rule}"` : ''}`, subject, issues)
}

/** Gives the schema's output, or throws an error with `issues`. */
export function validate(schema: Schema | undefined, value: unknown, subject: string): Awaitable<unknown> {
  if (!schema || schema === unchecked) return value
  return andThen(schema['~standard'].validate(value), (verdict) => {
    if (verdict.issues) throw schemaError(verdict.issues, subject)
    return verdict.value
  })
}

/** Checks an outgoing value, and gives what is to be sent. `isReply` is set by a mock. */
export function prepare(
  schema: Schema | undefined,
  value: unknown,
  subject: string,
  isReply?: boolean,
): Awaitable<unknown> {
  if (!schema || schema === unchecked) return value
  const sending = schema['~sending']
  return sending
    ? sending.prepare(value, subject, isReply)
    : andThen(validate(schema, value, subject), () => value)
}
