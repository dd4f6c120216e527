import type { Warn } from '../problem.ts'
import { entriesOf } from '../read/json.ts'
import type { Json } from '../read/json.ts'
import type { Declarations } from './declarations.ts'
import { styleOf } from './parameters.ts'
import type { Styles } from './parameters.ts'
import { isBinary } from './schema-graph.ts'
import { alternatives, mayBe } from './shape.ts'
import type { Shape } from './shape.ts'

/** A body, as one of the package's formats. `sse` with no shape leaves its data as text. */
export interface Payload {
  format: 'json' | 'form' | 'multipart' | 'ndjson' | 'sse' | 'text' | 'blob'
  shape?: Shape
  contentType?: string | undefined
  styles?: Styles
  isOptional?: boolean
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

function formStyles(shape: Shape, encoding: Json | undefined, warn: Warn): Styles {
  const fields = alternatives(shape).flatMap((one) => (one.kind === 'object' ? one.fields : []))
  const given = new Map(entriesOf(encoding))
  const styles = fields.map(
    ({ name, shape: part }) => [name, styleOf(name, part, Object(given.get(name)), warn)] as const,
  )
  return [...new Map(styles.flatMap(([name, style]) => (style ? [[name, style] as const] : [])))]
}

/** The payload of a request body or a response. `undefined` if it has no content. */
export function payloadOf(
  holder: Json | undefined,
  isRequest: boolean,
  schemas: Declarations,
  warn: Warn,
): Payload | undefined {
  const offered = entriesOf(holder?.content).toSorted(([a], [b]) => rank(a) - rank(b))
  if (!offered[0]) return undefined
  const [type, media] = offered[0]
  const { schema, itemSchema } = media
  const contentType = /[*]|[^ -~]/.test(type) ? undefined : type
  const shapeOf = (part: unknown): Shape => schemas.shapeOf(part, isRequest ? 'request' : 'reply', warn)
  const facts = schemas.graph.merged(schema)
  const isText = facts.some((fact) => fact.type === 'string')
  const isStructured = facts.some((fact) => fact.properties || fact.items || fact.oneOf || fact.anyOf)
  const format = FORMATS[rank(type)]![1]

  if (format === 'sse') {
    // `itemSchema` describes a whole event, and `schema` by custom its data.
    const data = itemSchema
      ? itemSchema.properties?.data
      : (facts.find((fact) => fact.items)?.items ?? schema)
    const shape = shapeOf(data)
    const top = alternatives(shape).flatMap((one) =>
      one.kind === 'object' ? one.fields.map(({ name }) => name) : [],
    )
    if (top.includes('data') && top.every((name) => ['data', 'event', 'id', 'retry'].includes(name))) {
      warn('the schema of the event stream seems to describe whole events, so their data is left as text')
      return { format }
    }
    return mayBe(shape, 'string', 'unknown') ? { format } : { format, shape }
  }
  if (format === 'ndjson')
    return {
      format,
      contentType,
      shape: shapeOf(itemSchema ?? facts.find((fact) => fact.items)?.items ?? (isText ? true : schema)),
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
    if (format === 'form') return { format, shape, styles: formStyles(shape, media.encoding, warn) }
    for (const [name, rule] of entriesOf(media.encoding)) {
      if (rule?.style && rule.explode !== true)
        warn(`the style of the part "${name}" is not supported: arrays repeat the name, and objects are JSON`)
    }
    return { format, shape }
  }

  if (facts.some(isBinary) || (type.includes('*') && format === 'json' && !schema)) {
    // Swagger 2.0 labels a file as JSON when it is given no other type.
    return { format: 'blob', contentType: format === 'json' ? undefined : contentType }
  }
  if (format === 'json' && isText && essence(type).endsWith('/*')) return { format: 'text' }
  if (format === 'json') return { format, contentType, shape: shapeOf(schema) }
  if (isStructured)
    warn(
      `${type} is not parsed, so its body is ${format === 'text' ? 'text' : 'a Blob'} and not its schema's type`,
    )
  return { format, contentType }
}
