import { andThen } from '../../../core/awaitable.ts'
import type { Awaitable } from '../../../core/awaitable.ts'
import type { Codec } from '../../../core/formats/format.ts'
import { isUnchecked, prepare, validate } from '../../../core/schema.ts'
import type { Issue, Schema } from '../../../core/schema.ts'
import { isPlain, jsonFormOf } from '../../../core/values/kinds.ts'
import type { Values } from '../../../core/values/kinds.ts'
import { isLongInteger, textOf } from '../../../core/values/text.ts'
import { isEncoded, nameFor, withKeysOf } from '../../shapes/keys.ts'
import { offersJsonSchema } from '../../shapes/shape-of.ts'
import { shapeOf } from '../../shapes/shape.ts'
import { hasNoContent } from '../statuses.ts'
import { withDistinctIds } from './distinct-ids.ts'
import { invent } from './invent.ts'
import type { Wish } from './invent.ts'
import { leavesOf, overlay, valueAt, withValue } from './overlay.ts'
import { hash, sentence, simulatedError } from './plausible.ts'
import { runSteps } from './steps.ts'
import type { Steps } from './steps.ts'
import { renamesKeys, withWireKeys } from './wire-keys.ts'

/** Gives a value to reply with, under the wire's keys. `known` holds what the request said, for fields of the same name. */
export type Sampler = (seed: string, known: Values, wish?: Wish) => Awaitable<unknown>

const TRIES = 40

function* issuesOf(check: () => Awaitable<unknown>): Steps<readonly Issue[]> {
  try {
    yield check()
    return []
  } catch (error: any) {
    if (error?.issues) return error.issues
    throw error
  }
}

const issuesOnWire = (schema: Schema, wire: unknown) => issuesOf(() => validate(schema, wire, 'reply'))
const issuesAsWritten = (schema: Schema, value: unknown) =>
  issuesOf(() => prepare(schema, value, 'reply', true))

const wireKeyedSchemas = new WeakMap<Schema, Schema>()

/** A schema that has the wire's keys on both sides, as all but those of `import --keys camel` do already. */
export function wireKeyed(schema: Schema): Schema {
  if (!isEncoded(schema)) return schema
  if (!wireKeyedSchemas.has(schema)) {
    const sample = samplerOf(schema, undefined, () => schema)
    const renames = typeof sample !== 'string' && renamesKeys(schema, (seed, wish) => sample(seed, {}, wish))
    const keyed = renames ? withWireKeys(schema) : schema
    wireKeyedSchemas.set(schema, keyed).set(keyed, keyed)
  }
  return wireKeyedSchemas.get(schema)!
}

export const isRenaming = (schema: Schema): boolean => wireKeyed(schema) !== schema

/** Whether a mock may reply with this value, which has the wire's keys. */
export function passes(schema: Schema, value: unknown): Awaitable<boolean> {
  return runSteps(
    (function* check() {
      return (yield* issuesAsWritten(wireKeyed(schema), value)).length === 0
    })(),
  )
}

/** What the request said, in the type of the value that it replaces. A long id keeps every digit. */
function like(replaced: unknown, given: unknown): unknown {
  if (typeof replaced === 'string' && typeof given === 'bigint') return `${given}`
  if (typeof replaced !== 'number' && typeof replaced !== 'bigint') return given
  const isLong = isLongInteger(textOf(given) ?? '')
  return isLong && typeof given !== 'number' ? BigInt(given as string) : Number(given)
}

/** A value whose fields repeat what the request said, as far as the schema allows. */
function* echoing(schema: Schema, value: unknown, known: Values, fields: string[]): Steps<unknown> {
  if (!isPlain(value)) return value
  const echoed = Object.entries(known)
    .filter(([name]) => Object.hasOwn(value, name) || fields.includes(name))
    .map(([name, given]) => [name, like(value[name], jsonFormOf(given))] as const)
    .filter(([, given]) => !Number.isNaN(given))
  if (echoed.length === 0) return value
  const issues = yield* issuesOnWire(schema, { ...value, ...Object.fromEntries(echoed) })
  return {
    ...value,
    ...Object.fromEntries(echoed.filter(([name]) => !issues.some(({ path }) => path[0] === name))),
  }
}

/** The writer's value for one on the wire, if the schema takes it. That of `encoded()` is the schema's output. */
function* accepted(schema: Schema, wire: unknown): Steps<{ value: unknown } | undefined> {
  const verdict = yield schema['~standard'].validate(wire)
  return verdict.issues ? undefined : { value: isEncoded(schema) ? verdict.value : wire }
}

/** An example that fails is noted by its path, so that the next try does without it and keeps the others. */
function noteFailures(issues: readonly Issue[], refused: Set<string>): void {
  for (const { path } of issues) {
    for (let length = path.length; length >= 0; length--) {
      const pointer = path
        .slice(0, length)
        .map((key) => `/${String(key)}`)
        .join('')
      if (!refused.has(pointer)) {
        refused.add(pointer)
        break
      }
    }
  }
}

/** `spell` gives a path as the caller wrote it. */
function overrideError(path: string[], { message }: Issue, { spell = (text) => text }: Wish): Error {
  return new TypeError(
    `overrides${path.length > 0 ? `.${spell(path.join('.'))}` : ''} fails its schema (${message})`,
  )
}

/** A union reports only itself, so the override that is at fault is found by trying each alone. */
function* blame(schema: Schema, base: unknown, wish: Wish, issue: Issue): Steps<Error> {
  const overrides = wish.value
  let path = issue.path.map(String)
  for (const leaf of leavesOf(valueAt(overrides, path), path)) {
    if ((yield* issuesAsWritten(schema, withValue(base, leaf, valueAt(overrides, leaf)))).length === 0)
      continue
    path = [...leaf]
    break
  }
  return overrideError(path, issue, wish)
}

/** Says at which field the last try failed, and whether that was the caller's. */
function noValueError(issue: Issue | undefined, wish: Wish | undefined, cause: unknown): Error {
  const path = issue?.path.map(String) ?? []
  if (issue && path.length > 0 && wish?.isBinding && valueAt(wish.value, path) !== undefined)
    return overrideError(path, issue, wish)
  const place = path.length > 0 ? ` at ${path.join('.')}` : ''
  const reason = issue ? ` (${issue.message})` : ''
  return new Error(`none of ${TRIES} generated values passes its schema${place}${reason}`, { cause })
}

function samplerOf(given: Schema, errorStatus: number | undefined, writerOf = wireKeyed): Sampler | string {
  if (isUnchecked(given)) return 'typed() has no run-time shape'
  const unconvertible = `its ${given['~standard'].vendor} schema gives no Standard JSON Schema`
  if (!offersJsonSchema(given)) return unconvertible

  // JSON Schema cannot say all that a schema checks, so the schema itself has the last word.
  function* sample(text: string, known: Values, wish: Wish | undefined): Steps<unknown> {
    // Only now, because a large spec has hundreds of schemas that no test will ask for.
    const [shape, schema] = [shapeOf(given), writerOf(given)]
    const { facts, names } = shape
    if (facts.length === 0) throw new Error(unconvertible)
    function* firstPassing(value: unknown): Steps<{ value: unknown } | undefined> {
      const echo = yield* echoing(schema, value, known, names)
      return (yield* accepted(schema, echo)) ?? (echo === value ? undefined : yield* accepted(schema, value))
    }

    for (const example of facts.flatMap(({ examples }) =>
      !wish && Array.isArray(examples) ? examples : [],
    )) {
      const passing = yield* firstPassing(structuredClone(example))
      if (passing) return passing.value
    }

    const refused = new Set([''])
    let cause
    const overrides = wish?.isBinding ? wish.value : undefined
    let badOverride
    let lastIssue
    /** A value that passes only with the overrides in it. */
    let rescued
    for (let attempt = 0; attempt < TRIES; attempt++) {
      try {
        const value = invent(shape.own, {
          seed: hash(`${Math.floor(attempt / 2)} ${text}`),
          attempt,
          refused,
          wish,
          errorStatus,
        })
        const passing = yield* firstPassing(value)
        if (!passing) {
          noteFailures(yield* issuesOnWire(schema, value), refused)
          const merged = overrides === undefined ? value : overlay(value, overrides)
          if (overrides !== undefined) rescued ??= yield* accepted(schema, merged)
          lastIssue = (yield* issuesOnWire(schema, merged))[0]
        } else if (overrides === undefined) return passing.value
        else {
          // Another try may still pass, where a rule ties two fields together.
          const overridden = overlay(passing.value, overrides)
          const [issue] = yield* issuesAsWritten(schema, overridden)
          if (!issue) return overridden
          badOverride ??= yield* blame(schema, passing.value, wish!, issue)
        }
      } catch (error) {
        cause = error
      }
    }
    if (rescued) return rescued.value
    throw badOverride ?? noValueError(lastIssue, wish, cause)
  }
  return (text, known, wish) => runSteps(sample(text, known, wish))
}

/** As `samplerOf`, but both a wish and the value have the app's keys. */
export function appSamplerOf(schema: Schema, errorStatus: number | undefined): Sampler | string {
  const sample = samplerOf(schema, errorStatus)
  if (typeof sample === 'string') return sample
  return (seed, known, wish) => {
    if (!isRenaming(schema)) return sample(seed, known, wish)
    const shapes = [shapeOf(schema)]
    const spell = (path: string): string => nameFor('app', shapes, path)
    const value = sample(
      seed,
      known,
      wish && { ...wish, value: withKeysOf('wire', shapes, wish.value), spell },
    )
    const wire = andThen(value, (made) => prepare(wireKeyed(schema), made, 'reply', true))
    return andThen(wire, (made) => validate(schema, made, 'reply'))
  }
}

const partOf = (wish: Wish | undefined, ...path: string[]): Wish | undefined =>
  wish && { ...wish, value: valueAt(wish.value, path) }

function fromSteps(steps: (...args: Parameters<Sampler>) => Steps<unknown>): Sampler {
  return (...args) => runSteps(steps(...args))
}

function ofStream(items: NonNullable<Codec['items']>, fromSchema: typeof appSamplerOf): Sampler | string {
  const kinds = items.map((kind) => ({ ...kind, one: samplerFor(kind.codec, undefined, fromSchema) }))
  const served = kinds.filter((kind): kind is typeof kind & { one: Sampler } => typeof kind.one !== 'string')
  if (served.length === 0) return kinds[0]?.one ?? 'it lists no events'
  return fromSteps(function* sample(seed, _, wish) {
    const wishes = Array.isArray(wish?.value)
      ? wish.value
      : Array.from({ length: Math.max(3, served.length) })
    const values = []
    for (const [index, wanted] of wishes.entries()) {
      const { one, wrap } =
        served.find(({ event }) => event && event === wanted?.event) ?? served[index % served.length]!
      const isEvent = wrap(undefined) !== undefined
      const value = wrap(
        yield one(`${index + 1} ${seed}`, {}, partOf(wish, `${index}`, ...(isEvent ? ['data'] : []))),
      )
      values.push(isEvent ? { ...wanted, ...(value as object) } : value)
    }
    const { schema } = served[0]!.codec
    // Events of several kinds may well be about one thing.
    if (wish || served.length > 1 || !schema || !shapeOf(schema).text.includes('"examples"')) return values
    const distinct = withDistinctIds(values, () => true)
    const isEvent = served[0]!.wrap(undefined) !== undefined
    for (const item of distinct)
      if (!(yield passes(schema, isEvent ? valueAt(item, ['data']) : item))) return values
    return distinct
  })
}

/** Why a sampler gives no value, found by asking for one. A schema that validates asynchronously is not waited for. */
export function failureOf(sample: Sampler): string | undefined {
  try {
    Promise.resolve(sample('1', {})).catch(() => {})
    return undefined
  } catch (error) {
    return (error as Error).message
  }
}

/** A sampler for a format, or the reason why there can be none. With `errorStatus`, its texts name that error. */
export function samplerFor(
  codec: Codec | undefined,
  errorStatus?: number,
  fromSchema: typeof appSamplerOf = samplerOf,
): Sampler | string {
  if (!codec) return () => undefined
  if (hasNoContent(codec)) return (_, __, wish) => wish?.value
  const { schema, sample, items, variants, wraps, byType } = codec
  if (schema ?? byType?.json) return fromSchema(schema ?? byType!.json!, errorStatus)
  if (sample)
    return (seed, _, wish) =>
      wish?.value ?? sample(errorStatus ? simulatedError(errorStatus) : `${sentence(seed)}.`)
  if (items) return ofStream(items, fromSchema)
  if (wraps) {
    const body = samplerFor(wraps.codec, errorStatus, fromSchema)
    const headers: Sampler | string = wraps.headers
      ? fromSchema(wraps.headers, undefined)
      : (_, __, wish) => wish?.value
    if (typeof body === 'string' || typeof headers === 'string')
      return typeof body === 'string' ? body : headers
    return fromSteps(function* withHeaders(seed, known, wish) {
      return {
        body: yield body(seed, known, partOf(wish, 'body')),
        headers: yield headers(seed, {}, partOf(wish, 'headers')),
      }
    })
  }
  const options = Object.entries(variants ?? {}).map(
    ([status, variant]) => [Number(status), samplerFor(variant, undefined, fromSchema)] as const,
  )
  const usual = options.find(([, sampler]) => typeof sampler !== 'string')
  if (!usual) return options[0]?.[1] ?? 'its format has no schema'
  return fromSteps(function* byStatus(seed, known, wish) {
    const status: number = valueAt(wish?.value, ['status']) ?? usual[0]
    const body = options.find(([listed]) => listed === status)?.[1] ?? `it lists no status ${status}`
    if (typeof body === 'string') throw new TypeError(body)
    return { status, body: yield body(seed, known, partOf(wish, 'body')) }
  })
}
