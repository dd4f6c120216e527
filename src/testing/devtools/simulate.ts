// What the panel's switches do to an attempt. They stand in for the network, so retry and auth meet them as real.
import { cannedReply } from '../canned-reply.ts'
import { realReply } from './edited-reply.ts'
import type { Edit } from './edited-reply.ts'
import { errorBody } from './error-body.ts'
import { verdictOn } from './expiry.ts'
import type { Credential, Faults } from './faults.ts'
import type { CallRecord } from './store.ts'

export interface Occasion {
  call: CallRecord
  request: Request
  credential: Credential | undefined
  /** Whether it follows the refresh of a session that may be in a cookie. */
  isReplay: boolean
  /** From 1. */
  attempt: number
  /** The status and the content type that a good reply has. */
  usual: { status: number; type: string }
}

/** How often a waiting attempt looks whether its latency has been changed. */
const LOOK_MS = 100

/** Waits for as long as `latency` says, which may change meanwhile. */
export async function delay(latency: () => number, signal: AbortSignal): Promise<void> {
  const start = performance.now()
  const left = (): number => start + latency() - performance.now()
  while (left() > 0) {
    await new Promise((resolve) => setTimeout(resolve, Math.min(left(), LOOK_MS)))
    signal.throwIfAborted()
  }
}

/** The fault ends by itself once the credential has been renewed. */
function hasExpired(own: Faults, { call, credential, isReplay }: Occasion): boolean {
  if (!own.expired) return false
  if (!credential) own.expired.missed = call.member.name
  const verdict = credential && verdictOn(own.expired, credential, isReplay)
  if (verdict === 'renewed') delete own.expired
  return verdict === 'refused'
}

export interface Simulated {
  response: Response
  /** The edited reply that it has as its body. */
  edit?: Edit
}

async function withStatus(code: number, { call, usual }: Occasion, typed?: string): Promise<Simulated> {
  const { text, type } = code < 300 ? { text: typed, type: usual.type } : await errorBody(call, code, typed)
  return { response: cannedReply(code, text, type) }
}

async function withEdit(
  { reply, original }: Edit,
  code: number | undefined,
  occasion: Occasion,
): Promise<Simulated> {
  const edit = { reply, original }
  const { text, headers } = realReply(edit)
  const ownStatus = original?.status ?? occasion.usual.status
  const status = code ?? ownStatus
  const { response } = await withStatus(status, occasion, text)
  // The headers of a success do not suit a failure, nor the other way round.
  if (status >= 400 === ownStatus >= 400)
    for (const [name, value] of headers) response.headers.set(name, value)
  return response.body ? { response, edit } : { response }
}

/** The reply that takes the place of the server's, if any. `layers` are the faults of all classes, then of this one. */
export function simulate(layers: Faults[], occasion: Occasion): Promise<Simulated> | undefined {
  const { offline, status: given } = Object.assign({}, ...layers) as Faults
  if (offline) throw new TypeError('the devtools are simulating that the network is down')
  // Each layer must see the credential, or a second one would refuse the renewed one.
  if (layers.filter((layer) => hasExpired(layer, occasion)).length > 0) return withStatus(401, occasion)

  const status = given && occasion.attempt <= given.attempts ? given : undefined
  const edit = layers.findLast((layer): layer is Faults & Edit => layer.reply !== undefined)
  if (edit && status?.body === undefined) return withEdit(edit, status?.code, occasion)
  return status && withStatus(status.code, occasion, status.body)
}
