// What a class's own source says, which is therefore no secret.
import { splitQuery } from '../../core/split-query.ts'
import type { Codec } from '../../core/formats/format.ts'
import { codecOf } from '../../core/formats/json.ts'
import { isDeclaredSecret } from '../../core/masking/names.ts'
import type { Definition } from '../../core/request/definition.ts'
import type { Schema } from '../../core/schema.ts'
import { secrecyOf } from '../../core/masking/names.ts'
import { shapeOf } from '../shapes/shape.ts'

/** The schemas inside a format, at any depth. */
export function schemasIn(codec: Codec | undefined): Schema[] {
  if (!codec) return []
  const inner = codec.wraps
    ? [codec.wraps.codec]
    : [...Object.values(codec.variants ?? {}), ...(codec.items ?? []).map((item) => item.codec)]
  return [
    ...[codec.schema, codec.byType?.json, codec.wraps?.headers].filter((schema) => !!schema),
    ...inner.flatMap(schemasIn),
  ]
}

const literals = new WeakMap<Definition, Set<unknown>>()

/** Whether a value is one of the class's enums or constants, or a fixed part of its query. */
export function isInSource(definition: Definition, value: string): boolean {
  if (!literals.has(definition)) {
    const { path, params, query, body, response, errors = {} } = definition
    const found = new Set<unknown>(new URLSearchParams(splitQuery(path)[1]).values())
    for (const schema of [params, query, body, response, ...Object.values(errors)]
      .map((payload) => codecOf(payload))
      .flatMap(schemasIn)) {
      for (const literal of shapeOf(schema).literals) found.add(literal)
    }
    literals.set(definition, found)
  }
  return literals.get(definition)!.has(value)
}

/** Whether a pair of the query is a credential that auth has added, and no part of the class's input. */
export function isUndeclaredCredential({ query }: Definition, name: string): boolean {
  const secrecy = secrecyOf(name)
  if (secrecy === 'no') return false
  if (!query || isDeclaredSecret(name)) return true
  const shape = shapeOf(query)
  return !shape.names.includes(name.split('[')[0]!) && (secrecy === 'surely' || shape.objects.length > 0)
}
