// What a class and a client fix for all their calls. It is worked out at the first, and each call only fills it in.
import type { Codec } from '../formats/format.ts'
import { codecOf, JSON_TYPE } from '../formats/json.ts'
import type { RequestClass } from '../request/contract.ts'
import { chainOf } from './chain.ts'
import type { Chain } from './chain.ts'
import { isHeaderText, mergeHeaders } from './headers.ts'
import type { MergedHeaders } from './headers.ts'
import type { MergedSettings } from './settings.ts'
import type { Call } from './step.ts'

export interface Plan extends Pick<Call, 'reads' | 'resolves'> {
  /** The statics that it was made from. A getter or a test may give others, and then it is made again. */
  readonly from: Pick<RequestClass, 'path' | 'body' | 'response'>
  readonly bodyCodec: Codec | undefined
  readonly replyCodec: Codec | undefined
  /** The client's headers, with those of the formats. */
  readonly headers: MergedHeaders
  readonly headersWithBody: MergedHeaders
  /** The content type for a body of this media type. */
  typeFor(own: string): MergedHeaders[string] | undefined
  /** The texts among those, which need no check in a call. */
  readonly checked: Set<unknown>
  /** For a call that adds no settings to the client's. */
  readonly chain: Chain
}

/** A format's media type beats the group's header, except plain JSON, which is only a default. */
function mediaType(own: string | undefined, inherited: MergedHeaders[string] | undefined) {
  return own === JSON_TYPE ? (inherited ?? own) : own
}

function makePlan(from: Plan['from'], settings: MergedSettings): Plan {
  const bodyCodec = codecOf(from.body)
  const replyCodec = codecOf(from.response)
  const { accept, 'content-type': type } = settings.headers
  const headersFor = (sent?: string): MergedHeaders =>
    mergeHeaders(settings.headers, {
      accept: mediaType(replyCodec?.accept, accept) ?? accept,
      'content-type': mediaType(sent, type),
    })
  const headersWithBody = headersFor(bodyCodec?.contentType)
  return {
    from,
    bodyCodec,
    replyCodec,
    headers: headersFor(),
    headersWithBody,
    typeFor: (own) => mediaType(own, type),
    checked: new Set(Object.values(headersWithBody).filter(isHeaderText)),
    chain: chainOf(settings),
    reads: replyCodec ? (replyCodec.streams ? 'stream' : 'whole') : 'nothing',
    resolves: ({ ok, status }) => ok || (status < 400 && !!replyCodec?.variants?.[status]),
  }
}

/** By a client's settings, and then by class. Neither is kept alive. */
const plans = /* @__PURE__ */ new WeakMap<MergedSettings, WeakMap<RequestClass, Plan>>()

export function planOf(definition: RequestClass, settings: MergedSettings): Plan {
  const { path, body, response } = definition
  let own = plans.get(settings)
  if (!own) plans.set(settings, (own = new WeakMap()))
  let plan = own.get(definition)
  if (!plan || plan.from.path !== path || plan.from.body !== body || plan.from.response !== response)
    own.set(definition, (plan = makePlan({ path, body, response }, settings)))
  return plan
}
