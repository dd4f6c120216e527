import type { Codec } from '../../../core/formats/format.ts'
import { alternatives, jsonSchemaOf, offersJsonSchema } from '../../../core/formats/json-schema.ts'
import { unchecked } from '../../../core/schema.ts'
import type { Schema } from '../../../core/schema.ts'
import { isPlain, jsonFormOf } from '../../../core/values/kinds.ts'
import { isLongInteger, textOf } from '../../../core/values/text.ts'
import { issuesOf } from '../restore.ts'
import { invent } from './invent.ts'
import { hash, sentence } from './plausible.ts'

/** Gives a value to reply with. `known` holds what the request said, for fields of the same name. */
export type Sampler = (seed: string, known: Record<string, unknown>) => Promise<unknown>

const TRIES = 40

/** What the request said, in the type of the value that it replaces. A long id keeps every digit. */
function like(replaced: unknown, given: unknown): unknown {
  if (typeof replaced === 'string' && typeof given === 'bigint') return `${given}`
  if (typeof replaced !== 'number' && typeof replaced !== 'bigint') return given
  const isLong = isLongInteger(textOf(given) ?? '')
  return isLong && typeof given !== 'number' ? BigInt(given as string) : Number(given)
}

/** A value whose fields repeat what the request said, as far as the schema allows. */
async function echoing(
  schema: Schema,
  value: unknown,
  known: Record<string, unknown>,
  fields: object,
): Promise<unknown> {
  if (!isPlain(value)) return value
  const echoed = Object.entries(known)
    .filter(([name]) => Object.hasOwn(value, name) || Object.hasOwn(fields, name))
    .map(([name, given]) => [name, like(value[name], jsonFormOf(given))] as const)
    .filter(([, given]) => !Number.isNaN(given))
  const issues = await issuesOf(schema, { ...value, ...Object.fromEntries(echoed) })
  return {
    ...value,
    ...Object.fromEntries(echoed.filter(([name]) => !issues.some(({ path }) => path[0] === name))),
  }
}

/** The writer's value for one on the wire, if the schema takes it. That of `encoded()` is the schema's output. */
async function accepted(schema: Schema, wire: unknown): Promise<{ value: unknown } | undefined> {
  const verdict = await schema['~standard'].validate(wire)
  return verdict.issues ? undefined : { value: schema['~sending']?.kind === 'encoded' ? verdict.value : wire }
}

/** An example that fails is noted by its path, so that the next try does without it and keeps the others. */
async function noteFailures(schema: Schema, wire: unknown, refused: Set<string>): Promise<void> {
  for (const { path } of await issuesOf(schema, wire)) {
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

function fromSchema(schema: Schema): Sampler | string {
  if (schema === unchecked) return 'typed() has no run-time shape'
  const unconvertible = `its ${schema['~standard'].vendor} schema gives no Standard JSON Schema`
  if (!offersJsonSchema(schema)) return unconvertible

  // JSON Schema cannot say all that a schema checks, so the schema itself has the last word.
  return async function sample(text, known) {
    // Only now, because a large spec has hundreds of schemas that no test will ask for.
    const shape = jsonSchemaOf(schema)
    if (!shape) throw new Error(unconvertible)
    const fields = Object.assign({}, ...alternatives(shape, shape).map(({ properties }) => properties))
    const firstPassing = async (value: unknown) =>
      (await accepted(schema, await echoing(schema, value, known, fields))) ?? accepted(schema, value)

    for (const example of alternatives(shape, shape).flatMap(({ examples }) =>
      Array.isArray(examples) ? examples : [],
    )) {
      const passing = await firstPassing(structuredClone(example))
      if (passing) return passing.value
    }

    const refused = new Set([''])
    let cause
    for (let attempt = 0; attempt < TRIES; attempt++) {
      try {
        const value = await invent(shape, {
          seed: hash(`${Math.floor(attempt / 2)} ${text}`),
          attempt,
          refused,
        })
        const passing = await firstPassing(value)
        if (passing) return passing.value
        await noteFailures(schema, value, refused)
      } catch (error) {
        cause = error
      }
    }
    throw new Error(`none of ${TRIES} generated values passes its schema`, { cause })
  }
}

/** A sampler for a format, or the reason why there can be none. */
export function samplerFor(codec: Codec | undefined): Sampler | string {
  if (!codec) return async () => undefined
  const { schema, sample, items, variants, wraps, byType } = codec
  if (schema ?? byType?.json) return fromSchema(schema ?? byType!.json!)
  if (sample) return async (seed) => sample(`${sentence(seed)}.`)
  if (wraps) {
    const [body, headers] = [
      samplerFor(wraps.codec),
      wraps.headers ? fromSchema(wraps.headers) : samplerFor(undefined),
    ]
    if (typeof body === 'string' || typeof headers === 'string')
      return typeof body === 'string' ? body : headers
    return async (seed, known) => ({ body: await body(seed, known), headers: await headers(seed, {}) })
  }
  if (items) {
    const kinds = items.map(({ codec: inner, wrap }) => ({ one: samplerFor(inner), wrap }))
    const served = kinds.filter(({ one }) => typeof one !== 'string')
    if (served.length === 0) return kinds[0]?.one ?? 'it lists no events'
    return (seed) =>
      Promise.all(
        Array.from({ length: Math.max(3, served.length) }, async (_, index) => {
          const { one, wrap } = served[index % served.length]!
          return wrap(await (one as Sampler)(`${index + 1} ${seed}`, {}))
        }),
      )
  }
  const options = Object.entries(variants ?? {}).map(
    ([status, variant]) => [Number(status), samplerFor(variant)] as const,
  )
  const [status, body] = options.find(([, sampler]) => typeof sampler !== 'string') ?? options[0] ?? []
  if (typeof body !== 'function') return body ?? 'its format has no schema'
  return async (seed, known) => ({ status, body: await body(seed, known) })
}
