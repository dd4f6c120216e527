// Holds one recorded call against its class. The client's own code reads the reply, so the verdict is the app's.
import { runCall } from '../../core/call/call.ts'
import { defaults } from '../../core/call/settings.ts'
import { declaredError } from '../../core/call/status-error.ts'
import { createClient } from '../../core/client/client.ts'
import { DecodeError, HttpError, RequestGroupError } from '../../core/errors.ts'
import { contentCodec, noBody } from '../../core/formats/format.ts'
import { codecOf } from '../../core/formats/json.ts'
import type { DescribedMiddleware } from '../../core/middleware/define.ts'
import { isBodiless } from '../mock/endpoint.ts'
import { readParams, readQuery } from '../mock/read-input.ts'
import { ApiRequest } from '../../core/request/api-request.ts'
import type { Issue } from '../../core/schema.ts'
import { secrecyOf } from '../../core/masking/names.ts'
import { headerIn, toHeaders } from './exchange.ts'
import type { Exchange } from './exchange.ts'
import { inputOf, ownPairs } from './input.ts'
import type { Described } from './mask-call.ts'
import { isMultipart } from './parts.ts'
import { isRedirect } from './read-har.ts'
import type { Candidate } from './route-index.ts'
import { hasStandIn } from './stand-ins.ts'
import type { RecordedCall } from './traffic.ts'

export interface Fault {
  kind: 'input' | 'reply' | 'status' | 'unanswered'
  /** Such as `query.page`, `reply.items.0.id` or `status 500`. */
  at: string
  /** It may quote a value. */
  message: string
}

function faultsOf(kind: Fault['kind'], subject: string, cause: any): Fault[] {
  const issues: readonly Issue[] = cause?.issues ?? []
  // A parser's own message quotes the body.
  const message = cause instanceof SyntaxError ? 'does not parse' : `${cause?.message ?? cause}`
  if (issues.length === 0) return [{ kind, at: subject, message }]
  return issues.map((issue) => ({
    kind,
    at: [subject, ...issue.path].map(String).join('.'),
    message: issue.message,
  }))
}

/** What an error of a call says about its reply. */
export function replyFaults(error: unknown, endpoint: Described): Fault[] {
  if (!(error instanceof RequestGroupError)) throw error
  const cause: any = error.cause
  const status = error instanceof HttpError ? error.status : cause?.unlistedStatus
  if (error instanceof HttpError && isBodiless(endpoint, status)) return []
  if (error instanceof HttpError && cause) return faultsOf('reply', `${status} reply`, cause)
  if (status) return [{ kind: 'status', at: `status ${status}`, message: 'not declared' }]
  if (!(error instanceof DecodeError)) return []
  const subject = /^(headers|item|event)\b/.exec(cause?.subject)?.[1]
  return faultsOf('reply', subject ? `reply ${subject}` : 'reply', cause ?? error)
}

/** A reply's stream, which `withHeaders` and `byStatus` may each have put under `body`. */
export const streamIn = (data: any): any =>
  [data, data?.body, data?.body?.body].find((part) => part?.[Symbol.asyncIterator])

export async function drain(data: unknown): Promise<void> {
  for await (const item of streamIn(data) ?? []) void item
}

/** Whether the class reads a body that the recording lacks. */
export function lacksBody({ definition, settings }: Described, { status, reply }: Exchange): boolean {
  const success = codecOf(definition.response)
  const codec =
    status < 300
      ? success && contentCodec(success, status)
      : declaredError(definition, settings.errors, status)
  return status > 0 && !!codec && codec !== noBody && !reply.body()
}

function responseOf({ status, reply }: Exchange): Response {
  const body = reply.body()
  return new Response(body?.length ? body : null, { status, headers: toHeaders(reply.headers) })
}

const probes = new WeakMap<Described, ApiRequest<unknown>>()

export async function inspectReply(endpoint: Described, exchange: Exchange): Promise<Fault[]> {
  if (exchange.status === 0 || isRedirect(exchange) || lacksBody(endpoint, exchange)) return []
  const { method, response, errors } = endpoint.definition
  const { parseJson, use, perAttempt, errors: groupErrors } = endpoint.settings
  if (!probes.has(endpoint)) {
    const Probe = Object.assign(class extends ApiRequest<unknown> {}, { method, path: '', response, errors })
    probes.set(endpoint, new Probe())
  }
  // A stream that reconnects is told that there is no more.
  const replies = [responseOf(exchange)]
  const settings = {
    ...defaults,
    baseUrl: exchange.url.origin,
    timeout: false as const,
    errors: groupErrors,
    parseJson,
    use: [...use, ...perAttempt].filter(({ washes }: DescribedMiddleware) => washes),
    fetch: () => replies.pop() ?? new Response(null, { status: 204 }),
  }
  try {
    const { data } = await runCall({ client: createClient(), settings, admit() {} }, probes.get(endpoint)!)
    await drain(data)
    return []
  } catch (error) {
    return replyFaults(error, endpoint)
  }
}

async function inspectInput(candidate: Candidate, { method, url, request }: Exchange): Promise<Fault[]> {
  const { endpoint, matched } = candidate
  const { definition, settings } = endpoint
  const faults: Fault[] = []
  const attempt = (part: string, read: () => Promise<unknown>) =>
    read().catch((cause) => faults.push(...faultsOf('input', part, cause)))

  await attempt('params', () => readParams(definition, matched))
  await attempt('query', () =>
    readQuery(definition, settings, { search: ownPairs(definition, matched.search).join('&') }),
  )
  // A format of the user's own may only write.
  const body =
    definition.body &&
    !codecOf(definition.body).isWriteOnly &&
    !['GET', 'HEAD'].includes(method) &&
    request.body()
  if (body && (!isMultipart(request) || inputOf(candidate, request).knowsBody)) {
    const type = headerIn(request, 'content-type')
    const sent = new Request(url, { method, body, headers: toHeaders(type ? [['content-type', type]] : []) })
    await attempt('body', async () => drain(await endpoint.validateBody(await endpoint.readBody(sent))))
  }
  if (faults.length === 0) return faults

  // A recording has no true value for what was masked, for a file, or for a header that the browser left out.
  const unknown = [...inputOf(candidate, request).fields.values()]
    .filter(({ value, names, isFile }) => isFile || hasStandIn(value, names))
    .map(({ names }) =>
      names
        .join('.')
        .replace(/\[([^\]]+)]/g, '.$1')
        .replace('[]', ''),
    )
  const isLeftOut = (at: string): boolean =>
    at.startsWith('params.') && !(at.slice(7) in matched.params) && secrecyOf(at) !== 'no'
  return faults.filter(({ at }) => !isLeftOut(at) && !unknown.some((path) => `${at}.`.startsWith(`${path}.`)))
}

export interface Verdict extends Candidate {
  faults: Fault[]
}

/** Of the classes that share a route, it is the one that the input, and then the reply, fits best. */
export async function inspect({ exchange, candidates }: RecordedCall): Promise<Verdict> {
  const verdicts = []
  for (const candidate of candidates) {
    const [input, reply] = [
      await inspectInput(candidate, exchange),
      await inspectReply(candidate.endpoint, exchange),
    ]
    verdicts.push({ ...candidate, input, faults: [...input, ...reply] })
  }
  return verdicts.toSorted((a, b) => a.input.length - b.input.length || a.faults.length - b.faults.length)[0]!
}
