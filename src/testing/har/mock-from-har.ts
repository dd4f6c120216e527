import { HttpResponse } from 'msw'
import type { RequestHandler } from 'msw'
import { checkOptions } from '../../core/check-options.ts'
import { aBaseUrl, clashKey, endpointBehind, resolveBase } from '../mock/endpoint.ts'
import type { Endpoint } from '../mock/endpoint.ts'
import { inMatchingOrder } from '../mock/mock-all.ts'
import { handlerFor } from '../mock/mock.ts'
import type { Matched } from '../mock/route.ts'
import { lastResortsLast } from '../mock/run-handlers.ts'
import type { Extras } from '../mock/run-handlers.ts'
import type { Client } from '../../core/request/contract.ts'
import { scrubberFor, withoutValues } from './describe-fault.ts'
import { textIn, textMessage, toHeaders } from './exchange.ts'
import type { Message } from './exchange.ts'
import { inputOf, MATCHES_ANY_BODY } from './input.ts'
import { inspect, lacksBody } from './inspect.ts'
import { maskCall } from './mask-call.ts'
import { parseHar } from './parse-har.ts'
import { readHar } from './read-har.ts'
import { standIns } from './stand-ins.ts'
import { tapeOf } from './tape.ts'
import type { Tape } from './tape.ts'
import { labelOf, trafficOf } from './traffic.ts'
import type { RecordedCall } from './traffic.ts'

interface HarOptions {
  /** The base URL that was recorded, if it differs from the client's. */
  baseUrl?: string | URL
  /** Handwritten handlers. They take precedence. */
  mocks?: readonly RequestHandler[]
  /** Fields of a query or a body that play no part in matching, by name at any depth. */
  ignore?: readonly string[]
}

const MAX_SHOWN = 5

function shown(call: RecordedCall): string {
  const { method, url, index } = maskCall(call, standIns())
  return `${method} ${url.pathname}${url.search} (log.entries[${index}])`
}

/** For a class with no recording: the call whose path starts most like this one's. */
function nearestByPath(calls: RecordedCall[], request: Request): RecordedCall | undefined {
  const segments = new URL(request.url).pathname.split('/')
  const likeness = ({ exchange: { method, url } }: RecordedCall): number =>
    2 * url.pathname.split('/').filter((segment) => segments.includes(segment)).length +
    Number(method === request.method)
  return calls.reduce((best, call) => (likeness(call) > likeness(best!) ? call : best), calls[0])
}

/** Links in a reply, such as that to the next page, lead to the client's base and not to the recorded one. */
function rebased(reply: Message, recorded: URL, current: URL): Message {
  const [from, to] = [recorded, current].map(
    ({ origin, pathname }) => origin + pathname.replace(/\/?$/, '/'),
  ) as [string, string]
  if (from === to) return reply
  const headers = reply.headers.map(([name, value]): [string, string] => [name, value.replaceAll(from, to)])
  const text = /json/.test(toHeaders(headers).get('content-type') ?? '') && textIn(reply)
  return text && text.includes(from) ? textMessage(headers, text.replaceAll(from, to)) : { ...reply, headers }
}

async function replay(take: RecordedCall, request: Request): Promise<Response> {
  const { exchange } = take
  if (exchange.status === 0) return Response.error()
  const { endpoint, faults } = await inspect(take)
  const subject = `mockFromHar: the recorded reply of ${labelOf(endpoint)}, log.entries[${exchange.index}],`
  const isNotModified =
    exchange.isRevalidated && ['if-none-match', 'if-modified-since'].some((name) => request.headers.has(name))
  if (lacksBody(endpoint, exchange) && !isNotModified && exchange.status < 400)
    throw new Error(
      `${subject} has no body. Record it again with its content, or pass a mock for it in the mocks option.`,
    )
  const misfits = faults.filter(({ kind }) => kind === 'reply').slice(0, MAX_SHOWN)
  if (misfits.length > 0) {
    const lines = misfits
      .map((fault) => withoutValues(fault, scrubberFor(take)))
      .map(({ at, message }) => `\n  ${at}: ${message}`)
    throw new Error(`${subject} fails its schema. Record it again, or correct the class.${lines.join('')}`)
  }

  const { baseUrl } = endpoint.settings
  const reply =
    typeof baseUrl === 'function'
      ? exchange.reply
      : rebased(exchange.reply, take.base, resolveBase(baseUrl, request))
  const body = isNotModified ? undefined : reply.body()
  // The recorded page had another origin, and whatever runs the mock sees to CORS.
  const headers = reply.headers.filter(([name]) => !name.startsWith('access-control-'))
  if (body?.length) headers.push(['content-length', `${body.length}`])
  return new HttpResponse(body?.length ? body : null, {
    status: isNotModified ? 304 : exchange.status,
    headers: toHeaders(headers),
  })
}

async function answer(
  endpoint: Endpoint,
  tape: Tape,
  all: RecordedCall[],
  request: Request,
  matched: Matched,
): Promise<Response> {
  const body = new Uint8Array(await request.arrayBuffer())
  const input = inputOf({ endpoint, matched }, { headers: [...request.headers], body: () => body })
  const take = tape.play(input)
  if (take && endpoint.definition.body && !take.input.knowsBody)
    console.warn(
      `mockFromHar: ${labelOf(endpoint)}, log.entries[${take.exchange.index}], ${MATCHES_ANY_BODY}.`,
    )
  if (take) return replay(take, request)

  const nearest = tape.nearest(input)
  const other = nearest?.take ?? nearestByPath(all, request)
  const lines = (nearest?.differs ?? []).slice(0, MAX_SHOWN).map((line) => `\n  ${scrubberFor(other!)(line)}`)
  const problem = nearest
    ? `no recorded call of ${labelOf(endpoint)} has this input`
    : `no call of ${labelOf(endpoint)} was recorded`
  const advice = other
    ? `The nearest is ${shown(other)}${lines.length > 0 ? ':' : '.'}`
    : 'The recording has no call of this API. If its base URL differs, pass it as baseUrl.'
  throw new Error(`mockFromHar: ${problem}. ${advice}${lines.join('')}`)
}

/**
 * Handlers that play a HAR recording, given as text or parsed. A call matches by its class and input. Repeats play in
 * their recorded order, and the last one stays. `unserved` lists the classes that were not recorded.
 *
 * @example const handlers = mockFromHar(api, har, { baseUrl: 'https://staging.example.com/v1' })
 */
export function mockFromHar(
  api: Client<any, any>,
  har: object | string,
  options: HarOptions = {},
): RequestHandler[] & { unserved: { endpoint: string; reason: string }[] } {
  checkOptions('mockFromHar', options, {
    baseUrl: aBaseUrl,
    mocks: [Array.isArray, 'a list of handlers'],
    ignore: [
      (names) => Array.isArray(names) && names.every((name) => typeof name === 'string'),
      'a list of names',
    ],
  })
  const { baseUrl, mocks = [], ignore = [] } = options
  const exchanges = readHar(typeof har === 'string' ? parseHar(har, 'mockFromHar') : har, 'mockFromHar')
  const { endpoints, calls } = trafficOf(api, exchanges, baseUrl, 'the baseUrl option')

  // Classes that share a route share a tape, on which their inputs tell them apart.
  const routes = new Map(endpoints.map(({ definition }) => [clashKey(definition), [] as RecordedCall[]]))
  for (const call of calls)
    if (call.candidates[0]) routes.get(clashKey(call.candidates[0].endpoint.definition))!.push(call)
  const tapes = new Map(Array.from(routes, ([route, recorded]) => [route, tapeOf(recorded, ignore)]))
  const isRecorded = ({ definition }: Endpoint): boolean => routes.get(clashKey(definition))!.length > 0

  const handlers = endpoints.map((endpoint) => {
    const tape = tapes.get(clashKey(endpoint.definition))!
    const extras: Extras = { isLastResort: !isRecorded(endpoint), rewind: tape.rewind }
    return Object.assign(
      handlerFor(endpoint, (request, matched) => answer(endpoint, tape, calls, request, matched)),
      extras,
    )
  })
  const written = new Set(mocks.map((handler) => endpointBehind(handler)?.identity))
  const unserved = endpoints
    .filter((endpoint) => !isRecorded(endpoint) && !written.has(endpoint.identity))
    .map(({ identity }) => ({ endpoint: identity, reason: 'it was not recorded' }))
  return Object.assign(lastResortsLast([...mocks, ...inMatchingOrder(handlers)]), { unserved })
}
