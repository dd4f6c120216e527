// The ways in which a class's calls can go wrong, for `mocks.fail` and the sweep.
import { declaredError } from '../../core/call/status-error.ts'
import { decodeJsonText } from '../../core/formats/charset.ts'
import { contentCodec } from '../../core/formats/format.ts'
import type { Codec } from '../../core/formats/format.ts'
import { codecOf } from '../../core/formats/json.ts'
import { isUnchecked } from '../../core/schema.ts'
import type { Schema } from '../../core/schema.ts'
import { cannedReply } from '../canned-reply.ts'
import type { Endpoint } from '../mock/endpoint.ts'
import { valueAt, withValue } from '../mock/generate/overlay.ts'
import { simulatedError } from '../mock/generate/plausible.ts'
import { samplerFor } from '../mock/generate/sampler.ts'
import { reply, respond } from '../mock/respond.ts'
import { hasNoClass } from './named-endpoint.ts'
import { thin } from './thin.ts'

const NAMED = ['network', 'gateway', 'garbled', 'empty', 'sparse'] as const

/** These are a matter of timing, and only a sweep can make them. */
export const isRace = (fault: unknown): fault is 'twice' | 'late' => fault === 'twice' || fault === 'late'

/** A number is a status. */
export type ReplyFault = (typeof NAMED)[number] | number

export type Fault = ReplyFault | 'twice' | 'late'

export const FAULT_CHOICES = `a status from 400 to 599, or one of ${NAMED.join(', ')}`

export const isFault = (value: any): boolean =>
  NAMED.includes(value) || (Number.isInteger(value) && value >= 400 && value <= 599)

/** The others give replies that the class allows. */
export const isFailure = (fault: Fault): boolean => fault !== 'empty' && fault !== 'sparse' && !isRace(fault)

export const GARBLED_TITLE = 'Welcome'

const page = (title: string): string =>
  `<!doctype html>\n<html><head><title>${title}</title></head><body><h1>${title}</h1></body></html>\n`

const jsonSchemaIn = (codec: Codec | undefined): Schema | undefined =>
  codec?.fields ? undefined : (codec?.schema ?? codec?.byType?.json)

/** The schema of a class's reply, if that is JSON. */
function replySchemaOf({ definition }: Endpoint): Schema | undefined {
  const codec = definition.method === 'HEAD' ? undefined : codecOf(definition.response)
  const statuses = Object.keys(codec?.variants ?? { 200: true }).map(Number)
  return codec && statuses.map((status) => jsonSchemaIn(contentCodec(codec, status))).find(Boolean)
}

/** One status for each declared error. A range stands for a usual status that nothing else declares. */
function declaredStatuses({ definition, settings }: Endpoint): number[] {
  const keys = Object.keys({ ...settings.errors, ...definition.errors })
  const ranges: Record<string, number[] | undefined> = {
    '4XX': [400, 403, 409, 429, 418],
    '5XX': [500, 503, 504, 507],
    default: keys.includes('5XX') ? (keys.includes('4XX') ? [] : [400, 403, 409, 418]) : [500, 503, 504, 507],
  }
  const statuses = keys.map(
    (key) => ranges[key]?.find((status) => !keys.includes(`${status}`)) ?? Number(key),
  )
  return statuses.filter(isFault).toSorted((a, b) => a - b)
}

/** The faults that may apply to a class. Whether `empty` and `sparse` do depends on its reply. */
export function faultsOf(endpoint: Endpoint): Fault[] {
  const ofJson: Fault[] = replySchemaOf(endpoint) ? ['garbled', 'empty', 'sparse'] : []
  return ['network', ...declaredStatuses(endpoint), 'gateway', ...ofJson]
}

/** Why a fault cannot be made for a class, if it cannot. `body` is the one that the user gave. */
export function obstacleTo(endpoint: Endpoint, fault: Fault, body: unknown): string | undefined {
  if (typeof fault === 'number') {
    const sample = samplerFor(declaredError(endpoint.definition, endpoint.settings.errors, fault))
    return body === undefined && typeof sample === 'string'
      ? `${sample}, so its body must be given`
      : undefined
  }
  if (isFailure(fault)) return undefined
  const schema = replySchemaOf(endpoint)
  if (!schema) return 'its reply is not JSON'
  return fault === 'sparse' && isUnchecked(schema)
    ? 'typed() does not show which fields are optional'
    : undefined
}

/** The clean reply with less in it. `undefined` if it is no successful JSON, or has nothing to lose. */
export async function thinned(
  endpoint: Endpoint,
  fault: 'empty' | 'sparse',
  clean: Response,
): Promise<Response | undefined> {
  const codec = clean.ok ? contentCodec(codecOf(endpoint.definition.response)!, clean.status) : undefined
  const schema = jsonSchemaIn(codec)
  if (!schema) return undefined
  const { parseJson = JSON.parse, stringifyJson = JSON.stringify } = endpoint.settings
  let whole
  try {
    whole = parseJson(decodeJsonText(new Uint8Array(await clean.clone().arrayBuffer()), clean.headers))
  } catch {
    return undefined
  }
  const path = codec!.envelope === undefined ? [] : [codec!.envelope]
  const result = await thin(fault, valueAt(whole, path), schema)
  if (!result) return undefined
  const headers = new Headers(clean.headers)
  headers.set('content-type', (headers.get('content-type') ?? 'application/json').split(';')[0]!)
  for (const name of ['content-length', 'etag', ...(fault === 'empty' ? ['link'] : [])]) headers.delete(name)
  return new Response(stringifyJson(withValue(whole, path, result.value)), { status: clean.status, headers })
}

/** For an error whose shape nothing declares. It has the fields that pages usually read. */
export function usualErrorBody(status: number): object {
  const text = simulatedError(status)
  return { status, message: text, error: text, title: text, detail: text, errors: [] }
}

async function statusReply(endpoint: Endpoint, status: number, given: unknown): Promise<Response> {
  const codec = declaredError(endpoint.definition, endpoint.settings.errors, status)
  if (!codec) {
    const body = given === undefined && hasNoClass(endpoint) ? usualErrorBody(status) : given
    return cannedReply(status, body === undefined ? undefined : JSON.stringify(body))
  }
  const sample = samplerFor(codec, status)
  const known = { status, statusCode: status }
  return respond(
    endpoint,
    reply(status, given ?? (typeof sample === 'string' ? undefined : await sample(`${status}`, known))),
  )
}

/** What a call gets under a fault. `clean` asks the mocks or the server. */
export async function faultyReply(
  endpoint: Endpoint,
  fault: Fault,
  body: unknown,
  clean: () => Promise<Response>,
): Promise<Response> {
  if (typeof fault === 'number') return statusReply(endpoint, fault, body)
  if (fault === 'network') return Response.error()
  if (fault === 'gateway') return cannedReply(502, page('502 Bad Gateway'), 'text/html')
  if (fault === 'garbled') return cannedReply(200, page(GARBLED_TITLE), 'text/html')
  const response = await clean()
  return (isRace(fault) ? undefined : await thinned(endpoint, fault, response)) ?? response
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value]
  return value && typeof value === 'object' ? Object.values(value).flatMap(textsIn) : []
}

/** What a page may repeat of a fault: its status, and the texts in its body that are too long to be a coincidence. */
export async function textsOfFault(fault: Fault, response: Response): Promise<string[]> {
  if (fault === 'gateway') return ['502', 'Bad Gateway']
  if (typeof fault !== 'number') return []
  const body = await response.clone().text()
  const texts = textsIn(await new Response(body).json().catch(() => body))
  return [`${fault}`, ...texts.map((text) => text.trim()).filter((text) => text.length >= 4)]
}
