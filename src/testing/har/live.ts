// Sends recorded GETs again, through the user's own client.
import { runCall } from '../../core/call/call.ts'
import { senderOf } from '../../core/client/client.ts'
import { RequestGroupError } from '../../core/errors.ts'
import { codecOf } from '../../core/formats/json.ts'
import type { Warn } from '../problem.ts'
import type { Client, RequestClass } from '../../core/request/contract.ts'
import { baseOf, joinUrl } from '../../core/request/url.ts'
import { withInput } from '../../core/request/with-input.ts'
import type { Exchange } from './exchange.ts'
import { ownPairs } from './input.ts'
import { drain, replyFaults } from './inspect.ts'
import type { Fault, Verdict } from './inspect.ts'
import { maskCall, maskers } from './mask-call.ts'
import { pathUnder } from './route-index.ts'
import { hasStandIn, standIns } from './stand-ins.ts'
import { labelOf } from './traffic.ts'
import type { RecordedCall } from './traffic.ts'

const AT_ONCE = 4
/** A stream may never end. */
const LISTEN_MS = 2000

export type Checked = RecordedCall & Verdict

type Transport = (request: Request, init?: RequestInit) => Response | Promise<Response>

/** Holds for whatever the module's middleware sends too, such as a refresh. */
export function onlyGets(transport: Transport): typeof fetch {
  return async function guarded(input, init) {
    const request = input instanceof Request && !init?.method ? input : new Request(input, init)
    if (request.method !== 'GET')
      throw new TypeError(`check sends only GET, so the module's own ${request.method} was held back`)
    return transport(request, request === input ? init : undefined)
  }
}

interface Resend {
  call: Checked
  url: string
  params: Record<string, string>
}

/** A call with its recorded credentials taken out. It is not sent where it would be another call without them. */
function resendOf(
  call: Checked,
  masked: Exchange,
  scrub: (name: string, value: string) => string,
  base: URL,
): Resend | string {
  const { definition } = call.endpoint
  if (definition.settings?.baseUrl) return 'it has a baseUrl of its own'
  const params = Object.entries(call.matched.params).filter(
    ([name, value]) => !hasStandIn(scrub(name, value)),
  )
  const isNeeded = (name: string): boolean =>
    new RegExp(`{\\*?${name.replace(/\W/g, '\\$&')}}`).test(
      JSON.stringify([definition.path, definition.headers]),
    )
  const path = pathUnder(masked.url, call.base)
  if (
    path === undefined ||
    hasStandIn(path) ||
    Object.keys(call.matched.params).some((name) => isNeeded(name) && !params.some(([kept]) => kept === name))
  )
    return 'a placeholder holds a credential'

  const ofRecordedBase = call.base.search.slice(1).split('&')
  const pairs = ownPairs(definition, masked.url.search.slice(1)).filter(
    (pair) => !hasStandIn(pair.replace(/^[^=]*=/, '')) && !ofRecordedBase.includes(pair),
  )
  return { call, url: joinUrl(baseOf(base.href), path, pairs.join('&')), params: Object.fromEntries(params) }
}

async function send(client: Client, { call: { endpoint }, url, params }: Resend): Promise<Fault[]> {
  const { definition, settings } = endpoint
  // The URL is the recorded one, so the input is neither needed nor checked again.
  const Resent: RequestClass = Object.assign(class extends (definition as any) {} as any, {
    params: undefined,
    query: undefined,
  })
  const stop = new AbortController()
  // The app's hooks would hide a finding, or act on it.
  const overrides = {
    signal: stop.signal,
    onError: false as const,
    onInvalidReply: false as const,
    ...(settings.fetch && { fetch: onlyGets(settings.fetch) }),
  }
  const request = withInput(Resent, { params })
  let timer
  try {
    const { data } = await runCall({ ...senderOf(client), admit() {} }, request, overrides, { url })
    timer = setTimeout(() => stop.abort(), LISTEN_MS)
    if (codecOf(definition.response)?.streams) await drain(data)
    return []
  } catch (error: any) {
    if (stop.signal.aborted) return []
    const isAnswered = error instanceof RequestGroupError && ['api', 'http', 'decode'].includes(error.kind)
    if (isAnswered) return replyFaults(error, endpoint)
    let cause = error
    while (cause?.cause instanceof Error) cause = cause.cause
    return [
      {
        kind: 'unanswered',
        at: 'no reply',
        message: `${cause?.code ?? cause?.message ?? cause}`.replace(/^GET \S+: /, ''),
      },
    ]
  } finally {
    clearTimeout(timer)
  }
}

/** One verdict for each different GET. */
export async function checkLive(
  api: Client<any, any>,
  calls: Checked[],
  base: URL,
  warnAbout: (subject: string) => Warn,
): Promise<Checked[]> {
  const stock = standIns()
  for (const call of calls) maskCall(call, stock)
  const resends = new Map<string, Resend>()
  for (const call of calls.filter(({ exchange }) => exchange.method === 'GET')) {
    const { hide, scrub } = maskers(stock, call, { isSent: true })
    const resend = resendOf(
      call,
      maskCall(call, stock),
      (name, value) => hide(value, [name]) ?? scrub(value),
      base,
    )
    if (typeof resend === 'string') warnAbout(labelOf(call.endpoint))(`not sent again, because ${resend}`)
    else resends.set(JSON.stringify([call.endpoint.identity, resend.url, resend.params]), resend)
  }

  const { fetch: own } = senderOf(api).settings
  const client = api.with({ baseUrl: base, ...(own && { fetch: onlyGets(own) }) }) as Client
  const waiting = [...resends.values()].entries()
  const results: Checked[] = []
  async function work(): Promise<void> {
    for (const [index, resend] of waiting)
      results[index] = { ...resend.call, faults: await send(client, resend) }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work))
  return results
}
