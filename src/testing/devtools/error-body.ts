// A body for a simulated error that a class or its group declares. The mocks' generator would need a faker, which is
// larger than the devtools, so this makes plain values and lets the schema choose among them.
import { declaredError } from '../../core/call/status-error.ts'
import { contentCodec } from '../../core/formats/format.ts'
import type { Codec } from '../../core/formats/format.ts'
import { JSON_TYPE } from '../../core/formats/json.ts'
import { validate } from '../../core/schema.ts'
import { shapeOf } from '../shapes/shape.ts'
import type { Shape } from '../shapes/shape.ts'
import type { CallRecord } from './store.ts'

const FULL_DEPTH = 3
const MAX_DEPTH = 8
const MAX_ITEMS = 10
const FORMATS: Record<string, string> = {
  'date-time': '2030-01-01T00:00:00Z',
  date: '2030-01-01',
  time: '00:00:00',
  email: 'someone@example.com',
  uri: 'https://example.com/',
  url: 'https://example.com/',
  uuid: '00000000-0000-4000-8000-000000000000',
}

const messageFor = (status: number): string => `Simulated error ${status}`

/** `branch` picks from each union. A lean value has only the fields that are required. */
function sample(root: Shape, status: number, branch: number, isLean: boolean): unknown {
  function make(given: Shape, name: string, depth: number): unknown {
    if (depth > MAX_DEPTH) return null
    const shape = given.settled((options) => options[branch % options.length]!)
    const { own } = shape
    const isShort = isLean || depth >= FULL_DEPTH
    if ('const' in own) return own.const
    if (own.enum) return own.enum.includes(status) ? status : own.enum[0]
    if (!isLean && own.examples?.length) return own.examples[0]

    const type = [own.type ?? (own.properties ? 'object' : 'string')].flat().find((one) => one !== 'null')
    if (type === 'object') {
      const names: string[] = isShort ? (own.required ?? []) : [...shape.names, ...(own.required ?? [])]
      return Object.fromEntries(names.map((key) => [key, make(shape.member(key), key, depth + 1)]))
    }
    if (type === 'array') {
      const length = own.prefixItems?.length ?? Math.min(MAX_ITEMS, own.minItems || (isShort ? 0 : 1))
      return Array.from({ length }, (_, index) => make(shape.itemAt(index), name, depth + 1))
    }
    if (type === 'number' || type === 'integer') {
      const { exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = own
      const { minimum = exclusiveMinimum + 1, maximum = exclusiveMaximum - 1 } = own
      return Math.min(maximum, Math.max(minimum, /status|code/i.test(name) ? status : 1))
    }
    if (type !== 'string') return type === 'boolean' ? false : null
    return FORMATS[own.format] ?? messageFor(status).padEnd(own.minLength, '.').slice(0, own.maxLength)
  }
  return make(root, '', 0)
}

/** The first value that its schema accepts. With no shape to go by, as for `typed()`, that is a bare message. */
async function valueFor({ schema: own, byType, sample: fromText }: Codec, status: number): Promise<unknown> {
  const schema = own ?? byType?.json
  const message = messageFor(status)
  if (!schema && fromText) return fromText(message)
  const shape = shapeOf(schema)
  const hasShape = shape.facts.some((fact) => fact.type || fact.properties || fact.enum || 'const' in fact)
  const samples = (hasShape ? [0, 1, 2] : []).flatMap((branch) =>
    [false, true].map((isLean) => sample(shape, status, branch, isLean)),
  )
  for (const value of [...samples, { message }, message]) {
    try {
      await validate(schema, value, 'reply')
      return value
    } catch {
      // The next may fit.
    }
  }
  return undefined
}

/** `typed` is the user's own text. There is no `text` if the status is not declared, or if no value fits. */
export async function errorBody(
  { member, settings }: CallRecord,
  status: number,
  typed?: string,
): Promise<{ text: string | undefined; type: string }> {
  const declared = declaredError(member.definition, settings.errors, status)
  const codec = declared && contentCodec(declared, status)
  const type = codec?.contentType ?? JSON_TYPE
  if (typed !== undefined || !codec) return { text: typed, type }
  try {
    const value = await valueFor(codec, status)
    const body = value === undefined ? undefined : await codec.encode(value, settings, true)
    return { text: body === undefined ? body : await new Response(body).text(), type }
  } catch {
    // The call's details say that no body fits.
    return { text: undefined, type }
  }
}
