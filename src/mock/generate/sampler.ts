import { generate } from 'json-schema-faker'
import type { JsonSchema } from 'json-schema-faker'
import type { Codec } from '../../formats/format.ts'
import { jsonSchemaOf } from '../../formats/json-schema.ts'
import { unchecked } from '../../schema.ts'
import type { Schema } from '../../schema.ts'
import { standIn } from '../../values/kinds.ts'
import { hash, plausible, sentence } from './plausible.ts'

/** Gives a value to reply with. `known` holds what the request said, for fields of the same name. */
export type Sampler = (seed: string, known: Record<string, unknown>) => Promise<unknown>

const TRIES = 40

function echoing(value: unknown, known: Record<string, unknown>, fields: object = {}): unknown {
  if (typeof value !== 'object' || !value || Array.isArray(value)) return value
  const echoed = Object.entries(known)
    .filter(([name]) => Object.hasOwn(value, name) || Object.hasOwn(fields, name))
    .map(([name, given]) => [name, standIn(given)] as const)
    .map(([name, given]) => [name, typeof (value as never)[name] === 'number' ? Number(given) : given])
    .filter(([, given]) => !Number.isNaN(given))
  return { ...value, ...Object.fromEntries(echoed) }
}

function fromSchema(schema: Schema): Sampler | string {
  if (schema === unchecked) return 'typed() has no run-time shape'
  const shape = jsonSchemaOf(schema)
  if (!shape) return `its ${schema['~standard'].vendor} schema gives no Standard JSON Schema`

  // JSON Schema cannot say all that a schema checks, so the schema itself has the last word.
  return async function sample(text, known) {
    let cause
    for (let attempt = 0; attempt < TRIES; attempt++) {
      const seed = hash(`${attempt} ${text}`)
      const isFirstHalf = attempt < TRIES / 2
      try {
        const value = await generate(shape as JsonSchema, {
          seed,
          maxDepth: 5 + (attempt % 4) * 3,
          optionalsProbability: [0.8, 0.5, 0.2, 0][attempt % 4]!,
          useExamplesValue: isFirstHalf,
          ...(isFirstHalf && { outputTransform: (item, part, path) => plausible(item, part, path, seed) }),
        })
        // An empty list is valid, but shows nothing.
        if (Array.isArray(value) && value.length === 0 && isFirstHalf) continue
        for (const candidate of [echoing(value, known, shape.properties), value]) {
          const verdict = await schema['~standard'].validate(candidate)
          // The writer of an `encoded()` schema gives its output.
          if (!verdict.issues) return schema['~sending']?.kind === 'encoded' ? verdict.value : candidate
        }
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
  const { schema, sample, items, variants, wraps } = codec
  if (schema) return fromSchema(schema)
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
