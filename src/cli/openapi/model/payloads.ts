import { kindOfType } from '../../../core/formats/auto.ts'
import type { MultipartOptions, Nesting } from '../../../core/formats/format.ts'
import type { Warn } from '../../../testing/problem.ts'
import type { QueryStyleOptions } from '../../../core/values/query-style.ts'
import { hintsOf } from '../hints.ts'
import { entriesOf } from '../read/json.ts'
import type { Json } from '../read/json.ts'
import type { Declarations } from './declarations.ts'
import { eventsOf } from './events.ts'
import { styleByKey, styleOf } from './parameters.ts'
import { isBinary } from './schema-graph.ts'
import { alternatives, mayBe } from './shape.ts'
import type { Field, Shape } from './shape.ts'

/** A body, as one of the package's formats. `sse` with no shape leaves its data as text. */
export interface Payload {
  format: 'json' | 'form' | 'multipart' | 'ndjson' | 'sse' | 'text' | 'blob' | 'auto'
  /** For `auto`, that of its JSON. */
  shape?: Shape | undefined
  /** For `auto`: what it gives besides JSON, and what it asks for. */
  others?: ('string' | 'Blob')[]
  accept?: string
  /** For `sse`: the data of each event, where the spec tells them apart. */
  events?: [name: string, data: Shape | undefined][]
  parts?: MultipartOptions
  examples?: unknown[]
  /** The response under `components` that it comes from. */
  shared?: { key: string; name: string } | undefined
  contentType?: string | undefined
  style?: QueryStyleOptions | undefined
  envelope?: string
  /** For a reply that is a JSON string, which some servers send bare. */
  orText?: boolean
  until?: string | undefined
  isOptional?: boolean
  /** For `auto`: the spec has no content for it, so a mock sends none. */
  isEmpty?: boolean
}

/** In order of preference, where a spec offers several media types. */
const FORMATS: [RegExp, Payload['format']][] = [
  [/^application\/json$/, 'json'],
  [/^application\/(x-)?(nd-?json|jsonl|jsonlines|stream\+json)$/, 'ndjson'],
  [/[/+]json$/, 'json'],
  [/^multipart\/form-data$/, 'multipart'],
  [/^application\/x-www-form-urlencoded$/, 'form'],
  [/^text\/event-stream$/, 'sse'],
  [/^(\*|application)\/\*$/, 'json'],
  [/^text\/|^application\/(.*\+)?(xml|yaml|x-yaml|javascript|graphql|jwt|sql)$/, 'text'],
  [/^/, 'blob'],
]

const essence = (type: string): string => type.split(';')[0]!.trim().toLowerCase()
const rank = (type: string): number => FORMATS.findIndex(([pattern]) => pattern.test(essence(type)))

const formatOf = (type: string): Payload['format'] => FORMATS[rank(type)]![1]

type Offer = [type: string, media: Json]

function fieldsIn(shape: Shape): Field[] {
  return alternatives(shape).flatMap((one) => (one.kind === 'object' ? one.fields : []))
}

function formStyle(shape: Shape, encoding: Json | undefined, warn: Warn): QueryStyleOptions | undefined {
  const given = new Map(entriesOf(encoding))
  return styleByKey(
    fieldsIn(shape).map(({ name, shape: part }) => [
      name,
      styleOf(name, part, Object(given.get(name)), warn),
    ]),
  )
}

function partOptions(shape: Shape, encoding: Json | undefined, warn: Warn): MultipartOptions {
  const given = new Map(entriesOf(encoding))
  const nested: [string, Nesting][] = []
  const types: [string, string][] = []
  for (const { name, shape: part } of fieldsIn(shape)) {
    const { style, explode, contentType } = Object(given.get(name))
    const items = alternatives(part).flatMap((one) => (one.kind === 'array' ? alternatives(one.item) : [one]))
    const isObject = items.some(({ kind }) => kind === 'object')
    if (style === 'deepObject') {
      nested.push([name, 'brackets'])
      continue
    }
    if (isObject ? style : mayBe(part, 'array') && (explode === false || (style && style !== 'form'))) {
      warn(`the style of the part "${name}" is not supported: arrays repeat the name, and objects are JSON`)
    }
    // From a list of types, or a range, a file's own type chooses. An object is JSON unless the spec says otherwise.
    const type = contentType ?? (items.every(({ kind }) => kind === 'object') ? 'application/json' : '')
    if (!/^[\w.+-]+\/[\w.+-]+(;[ -+\--~]*)?$/.test(type)) continue
    if (isObject && formatOf(type) !== 'json')
      warn(`the part "${name}" is ${type}, which is not supported, so it is sent as JSON`)
    else types.push([name, type])
  }
  return {
    ...(nested.length > 0 && { nested: Object.fromEntries(nested) }),
    ...(types.length > 0 && { contentTypes: Object.fromEntries(types) }),
  }
}

const isSameSchema = ([, a]: Offer, [, b]: Offer): boolean =>
  JSON.stringify(a.schema) === JSON.stringify(b.schema)

/** The first type that can carry its schema's values. A real alternative that is dropped gets a warning. */
function chooseRequest(offers: Offer[], { graph }: Declarations, warn: Warn): Offer {
  const takesFiles = offers.some(
    ([type, { schema }]) => formatOf(type) === 'multipart' && graph.holdsFiles(schema),
  )
  const canCarry = ([type, { schema }]: Offer): boolean => {
    if (essence(type) === 'application/json-patch+json')
      return graph.merged(schema).some((fact) => fact.type === 'array')
    return !(takesFiles && formatOf(type) === 'json' && graph.holdsFiles(schema))
  }
  const isJsonKind = ([type]: Offer): boolean => /^(json|multipart)$/.test(formatOf(type))
  const chosen =
    offers.find((offer) => canCarry(offer) && (offer === offers[0] || isJsonKind(offer))) ?? offers[0]!
  const dropped = offers.filter((offer) => offer[1].schema && canCarry(offer) && !isSameSchema(offer, chosen))
  if (dropped.length > 0) {
    const types = dropped.map(([type]) => type).join(', ')
    warn(
      `its body is sent as ${chosen[0]}. To send ${types} instead, remove the other types in a config's patch()`,
    )
  }
  return chosen
}

/** A reply of several types that do not all stand for the same value. It is read by the type that comes. */
function mixedReply(offers: Offer[], first: Payload): Payload | undefined {
  const isJson = first.format === 'json'
  if (!isJson && first.format !== 'text') return undefined
  const isLoose =
    !!first.shape && alternatives(first.shape).every(({ kind }) => kind === 'string' || kind === 'unknown')
  const others = offers.slice(1).filter((offer) => {
    const [type, { schema }] = offer
    if (type.includes('*') || !/^(text|blob)$/.test(formatOf(type)) || /[^ -~]/.test(type)) return false
    if (!isJson) return formatOf(type) === 'blob'
    // XML beside JSON is another spelling of one value, and `Accept` chooses between them.
    return isLoose || !(isSameSchema(offer, offers[0]!) || (!schema && /xml|yaml/.test(type)))
  })
  if (others.length === 0) return undefined
  const kinds = [...(isJson ? [] : [offers[0]!]), ...others].map(([type]) =>
    kindOfType(type) === 'text' ? 'string' : 'Blob',
  )
  const accept = [
    first.contentType ?? 'application/json',
    ...others.map(([type]) => `${essence(type)};q=0.9`),
  ].join(', ')
  return { format: 'auto', shape: first.shape, others: [...new Set(kinds)], accept }
}

function isOnlyText(shape: Shape): boolean {
  const options = alternatives(shape).flatMap((one) =>
    one.kind === 'literal' ? one.values.map((value) => (value === null ? 'null' : typeof value)) : [one.kind],
  )
  return options.includes('string') && options.every((kind) => kind === 'string' || kind === 'null')
}

/** The payload of a request body or a response. `undefined` if it has no content. */
export function payloadOf(
  holder: Json | undefined,
  isRequest: boolean,
  schemas: Declarations,
  warn: Warn,
): Payload | undefined {
  const offers: Offer[] = entriesOf(holder?.content).toSorted(([a], [b]) => rank(a) - rank(b))
  if (!offers[0]) return undefined
  if (isRequest) return payloadFor(chooseRequest(offers, schemas, warn), true, schemas, warn)

  const first = payloadFor(offers[0], false, schemas, warn)
  const examples = [offers[0][1], holder].flatMap((part) => JSON.parse(part?.['x-example-list'] ?? '[]'))
  const orText = first.format === 'json' && first.envelope === undefined && isOnlyText(first.shape!)
  return { ...(mixedReply(offers, first) ?? { ...first, orText }), examples, shared: holder!['x-shared'] }
}

function payloadFor([type, media]: Offer, isRequest: boolean, schemas: Declarations, warn: Warn): Payload {
  const { schema, itemSchema } = media
  const { queryStyle, parts, envelope, until, isAnyType } = hintsOf(media)
  const contentType = isAnyType || /[*]|[^ -~]/.test(type) ? undefined : type
  const shapeOf = (part: unknown): Shape => schemas.shapeOf(part, isRequest ? 'request' : 'reply', warn)
  const facts = schemas.graph.merged(schema)
  const isText = facts.some((fact) => fact.type === 'string')
  const isStructured = facts.some((fact) => fact.properties || fact.items || fact.oneOf || fact.anyOf)
  const format = formatOf(type)

  if (format === 'sse') return { format, until, ...eventsOf(media, schemas.graph, shapeOf, warn) }
  if (format === 'ndjson') {
    return {
      format,
      contentType,
      until,
      shape: shapeOf(itemSchema ?? facts.find((fact) => fact.items)?.items ?? (isText ? true : schema)),
    }
  }
  if (format === 'multipart' || format === 'form') {
    const given = schemas.shapeOf(
      schema,
      !isRequest ? 'reply' : format === 'form' ? 'request' : 'upload',
      warn,
    )
    if (!mayBe(given, 'object', 'unknown'))
      warn(`the schema of ${type} is not an object, so it takes any fields`)
    const shape: Shape = mayBe(given, 'object') ? given : { kind: 'object', fields: [] }
    if (format === 'form')
      return { format, shape, style: queryStyle ?? formStyle(shape, media.encoding, warn) }
    return { format, shape, parts: parts ?? partOptions(shape, media.encoding, warn) }
  }

  // springdoc describes a `byte[]` as base64 text of any type, and sends it raw.
  const isRaw =
    type.includes('*') && format === 'json' && (!schema || facts.some((fact) => fact.format === 'byte'))
  if (isRaw || facts.some(isBinary)) {
    // Swagger 2.0 labels a file as JSON when it is given no other type.
    return { format: 'blob', contentType: format === 'json' ? undefined : contentType }
  }
  if (format === 'json' && isText && essence(type).endsWith('/*')) return { format: 'text' }
  if (format === 'json' && isAnyType)
    return { format: 'auto', shape: shapeOf(schema), others: ['string', 'Blob'] }
  if (format === 'json' && envelope !== undefined)
    return { format, envelope, shape: shapeOf(schemas.graph.property(facts, envelope)[0]) }
  if (format === 'json') return { format, contentType, shape: shapeOf(schema) }
  if (isStructured)
    warn(
      `${type} is not parsed, so its body is ${format === 'text' ? 'text' : 'a Blob'} and not its schema's type`,
    )
  return { format, contentType }
}
