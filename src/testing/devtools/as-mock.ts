// A reply as the source of a mock that compiles. What a class's types would refuse is written as a `Response`.
import { declaredError } from '../../core/call/status-error.ts'
import { noBody } from '../../core/formats/format.ts'
import type { Codec } from '../../core/formats/format.ts'
import { codecOf } from '../../core/formats/json.ts'
import { headerIn, textIn } from '../har/exchange.ts'
import type { Exchange } from '../har/exchange.ts'
import { inspectReply } from '../har/inspect.ts'
import type { Described } from '../har/mask-call.ts'
import { key, list, literal } from '../source-text.ts'
import { isUnchecked, validate } from '../../core/schema.ts'
import type { Schema } from '../../core/schema.ts'
import { isPlain } from '../../core/values/kinds.ts'
import { hasRenamed, isEncoded } from '../shapes/keys.ts'
import { shapeOf } from '../shapes/shape.ts'
import type { Shape } from '../shapes/shape.ts'

const MAX_BYTES = 4096

/** Without the fields that the schema does not list, which the compiler would refuse. */
function expression(value: unknown, shape: Shape): string {
  if (typeof value !== 'object' || !value) return literal(value as string)
  if (Array.isArray(value))
    return list(
      '[',
      value.map((item, index) => expression(item, shape.itemAt(index))),
    )
  const fields = Object.entries(value).flatMap(([name, item]) => {
    const field = shape.member(name)
    return shape.listsAll && field.facts.length === 0 ? [] : [`${key(name)}: ${expression(item, field)}`]
  })
  return list('{', fields)
}

const isJson = (value: unknown): boolean =>
  isPlain(value) || Array.isArray(value)
    ? Object.values(value).every(isJson)
    : value === null || /^(string|number|boolean)$/.test(typeof value)

/** `encoded()` takes its schema's output. That can be written out where only its keys are other than the wire's. */
function outputOf(schema: Schema, wire: unknown): string | undefined {
  const output = validate(schema, wire, 'reply')
  return hasRenamed(wire, output) && isJson(output) ? expression(output, shapeOf(undefined)) : undefined
}

/** What a resolver returns for this text. `undefined` where that is not a plain value. */
function valueOf(codec: Codec, text: string): string | undefined {
  const { schema, envelope, items } = codec
  if (items?.length === 1 && !items[0]!.event) return itemsOf(codec, items[0]!.codec, text)
  if (codec.binary || codec.streams || codec.fields || codec.byType || codec.wraps) return undefined
  if (!schema) return codec.sample && literal(text)
  // A long number would lose digits.
  if (/[:,[]\s*-?\d{16}/.test(text)) return undefined
  try {
    const whole = JSON.parse(text)
    const value = envelope === undefined ? whole : whole[envelope]
    if (isEncoded(schema)) return outputOf(schema, value)
    return expression(value, shapeOf(isUnchecked(schema) ? undefined : schema))
  } catch {
    return undefined
  }
}

function itemsOf({ contentType, until }: Codec, codec: Codec, text: string): string | undefined {
  const isEvents = contentType === 'text/event-stream'
  const field = (event: string, name: string): string | undefined =>
    event.match(new RegExp(`(?<=^${name}: ?)(?! ).*`, 'gm'))?.join('\n')
  const items = text.split(isEvents ? /\r?\n\r?\n/ : /\r?\n/).flatMap((item) => {
    const data = isEvents ? field(item, 'data') : item.trim()
    if (!data || data === until) return []
    const value = valueOf(codec, data)
    const named = ['event', 'id'].flatMap((name) =>
      field(item, name) ? [`${name}: ${literal(field(item, name)!)}`] : [],
    )
    return [isEvents && value ? list('{', [...named, `data: ${value}`]) : value]
  })
  return items.includes(undefined) ? undefined : list('[', items as string[])
}

function asResponse({ status, reply }: Exchange): string {
  if (status === 0) return '() => Response.error()'
  const [bytes = new Uint8Array(), text] = [reply.body(), textIn(reply)]
  const binary = `Uint8Array.of(${bytes.subarray(0, MAX_BYTES).join(', ')})${bytes.length > MAX_BYTES ? ` /* of ${bytes.length} bytes */` : ''}`
  const kept = reply.headers.filter(([name]) =>
    /^(content-(type|disposition)|etag|link|location|retry-after|x-.*)$/.test(name),
  )
  const headers = list(
    '{',
    kept.map(([name, value]) => `${key(name)}: ${literal(value)}`),
  )
  return `() => new Response(${bytes.length === 0 ? 'null' : text === undefined ? binary : literal(text)}, { status: ${status}, headers: ${headers} })`
}

async function answerOf(endpoint: Described, exchange: Exchange): Promise<string> {
  const { status, reply } = exchange
  const success = codecOf(endpoint.definition.response)
  const isSuccess = status >= 200 && status < 300
  const codec = isSuccess
    ? success?.variants && !success.wraps
      ? success.variants[status]
      : (success ?? noBody)
    : declaredError(endpoint.definition, endpoint.settings.errors, status)
  const text = textIn(reply)
  if (
    status === 0 ||
    !codec ||
    headerIn(reply, 'link') ||
    (await inspectReply(endpoint, exchange)).length > 0
  )
    return asResponse(exchange)
  if (codec === noBody) return `({ reply }) => reply(${status})`
  const value = text ? valueOf(codec, text) : undefined
  if (value === undefined) return asResponse(exchange)
  return status === 200 && !success?.variants ? value : `({ reply }) => reply(${status}, ${value})`
}

export async function asMock(name: string, endpoint: Described, exchange: Exchange): Promise<string> {
  return `mock(api, ${/^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) ? name : 'YourClass'}, ${await answerOf(endpoint, exchange)})`
}
