// A format as the `content` of a request body or a response.
import { noBody } from '../../../core/formats/format.ts'
import type { Codec } from '../../../core/formats/format.ts'
import { JSON_TYPE } from '../../../core/formats/json.ts'
import { nestingOf } from '../../../core/formats/multipart.ts'
import type { Schema } from '../../../core/schema.ts'
import { hinted } from '../hints.ts'
import type { Json } from '../read/json.ts'
import type { Use } from './components.ts'
import type { Context } from './parameters.ts'
import { styleOf } from './styles.ts'

const BINARY = { type: 'string', format: 'binary' }
const essence = (type: string): string => type.replace(/; *charset=utf-8$/i, '')

function ofFields({ fields, contentType }: Codec, schema: Json, { components, warn }: Context): Json {
  const { style, multipart: parts } = fields!
  const unsaid = (name: string, how: string): void =>
    warn(`the field "${name}" is sent ${how}, which OpenAPI cannot say. Only x-request-group does`)
  function encodingOf(field: { name: string; schema: Json }): Json | undefined {
    if (!parts) {
      const { name, style: written } = styleOf(field, style, components)
      const isIndexed = written?.style === 'deepObject' && components.mayBe(field.schema, 'array')
      if (name !== field.name || isIndexed) unsaid(field.name, isIndexed ? 'as name[0]' : 'as name[]')
      // A separator between items is sent as it is.
      return written?.explode === false ? { ...written, allowReserved: true } : written
    }
    const hasParts = components.mayBe(field.schema, 'object') || components.mayBe(field.schema, 'array')
    if (hasParts && nestingOf(parts, field.name) === 'brackets') return { style: 'deepObject', explode: true }
    const { contentTypes = {} } = parts
    if (Object.hasOwn(contentTypes, field.name)) return { contentType: contentTypes[field.name] }
    if (hasParts && nestingOf(parts, field.name) === 'dots')
      return void unsaid(field.name, 'with dots in its names')
    const holdsObjects = [field.schema, field.schema.items ?? {}].some((one) =>
      components.mayBe(one, 'object'),
    )
    // With no word on it, a spec says that an object's part is labelled as JSON.
    if (holdsObjects)
      unsaid(field.name, 'as JSON in a part with no content type, unless contentTypes gives one')
    return undefined
  }
  const encodings = (components.fieldsOf(schema) ?? [])
    .map((field) => [field.name, encodingOf(field)])
    .filter(([, own]) => own)
  const encoding = encodings.length > 0 ? Object.fromEntries(encodings) : undefined
  return {
    [contentType ?? 'multipart/form-data']: { schema, encoding, ...hinted({ queryStyle: style, parts }) },
  }
}

/** OpenAPI 3.1 has no way to describe items, so by custom a stream is a list of them. */
function ofItems(
  { items = [], contentType, until }: Codec,
  schemaOf: (schema: Schema | undefined) => Json,
): Json {
  const dataOf = (codec: Codec): Json => (codec.schema ? schemaOf(codec.schema) : { type: 'string' })
  const isNamed = items.some(({ event }) => event !== undefined)
  const kinds = items.map(({ codec, event }) => ({
    type: 'object',
    required: ['event', 'data'],
    properties: {
      event: { const: event },
      data: {
        type: 'string',
        ...(isNamed && codec.schema && { contentMediaType: JSON_TYPE, contentSchema: dataOf(codec) }),
      },
    },
  }))
  const media = isNamed
    ? { schema: { type: 'string' }, 'x-oai-itemSchema': { oneOf: kinds } }
    : { schema: { type: 'array', items: items[0] && dataOf(items[0].codec) } }
  return { [contentType!]: { ...media, ...hinted({ until }) } }
}

export function contentOf(
  codec: Codec | undefined,
  use: Omit<Use, 'warn'>,
  context: Context,
): Json | undefined {
  if (!codec || codec === noBody) return undefined
  const { components, warn } = context
  const schemaOf = (schema: Schema | undefined, open: Json = {}): Json =>
    (schema && components.of(schema, { ...use, warn })) ?? open
  const { schema, contentType, accept, envelope } = codec

  if (codec.fields) return ofFields(codec, schemaOf(schema, { type: 'object' }), context)
  if (codec.items) return ofItems(codec, schemaOf)
  if (codec.byType) {
    if (!codec.byType.json) warn(`auto() has no run-time shape, so ${use.subject} has an open schema`)
    return {
      [JSON_TYPE]: { schema: schemaOf(codec.byType.json), ...hinted({ isAnyType: !accept }) },
      '*/*': {},
    }
  }
  if (envelope !== undefined)
    return {
      [JSON_TYPE]: {
        schema: { type: 'object', required: [envelope], properties: { [envelope]: schemaOf(schema) } },
        ...hinted({ envelope }),
      },
    }
  if (codec.binary || codec.streams)
    return {
      [contentType ?? 'application/octet-stream']: {
        schema: BINARY,
        ...hinted({ isAnyType: use.isSent ? !contentType : !accept }),
      },
    }
  if (codec.sample)
    return {
      [accept ?? essence(contentType!)]: { schema: { type: 'string' }, ...hinted({ isAnyType: !accept }) },
    }
  if (schema && /[/+]json\b/.test(contentType ?? '')) return { [contentType!]: { schema: schemaOf(schema) } }
  warn(`${use.subject} has a format of your own, so it has an open schema`)
  return { [contentType ?? '*/*']: { schema: {} } }
}
