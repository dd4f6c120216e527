// What the panel's switches do to an attempt. They stand in for the network, so retry and auth meet them as real.
import { cannedReply } from '../canned-reply.ts'
import { realReply } from './edited-reply.ts'
import type { Edit, Original } from './edited-reply.ts'

export interface Faults {
  /** In milliseconds. */
  latency?: number
  offline?: true
  /** `attempts` is how many of each call get it. */
  status?: { code: number; attempts: number }
  /** The text of a reply. */
  reply?: string
  /** Goes with `reply`, if that was filled in from a call. */
  original?: Original
  /** `stale` is the credential that is refused, once a request has shown it. */
  expired?: { stale?: string }
}

export type FaultName = Exclude<keyof Faults, 'original'>

export const FAULT_NAMES: Record<FaultName, string> = {
  latency: 'Latency',
  offline: 'Offline',
  status: 'Status',
  expired: 'Expired token',
  reply: 'Edited reply',
}

export interface Occasion {
  request: Request
  /** From 1. */
  attempt: number
  /** The status and the content type that a good reply has. */
  usual: { status: number; type: string }
}

export function delay(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, ms)
    signal.addEventListener('abort', () => (clearTimeout(timer), reject(signal.reason)), { once: true })
  })
}

/** Refuses the first credential that it sees, and ends by itself once another comes. */
function hasExpired(own: Faults, credential: string | null): boolean {
  if (!own.expired || !credential) return false
  if ((own.expired.stale ??= credential) === credential) return true
  delete own.expired
  return false
}

export const editIn = (layers: Faults[]): Edit | undefined =>
  layers.findLast((layer): layer is Faults & Edit => layer.reply !== undefined)

/** The reply that takes the place of the server's, if any. `layers` are the faults of all classes, then of this one. */
export function simulate(layers: Faults[], { request, attempt, usual }: Occasion): Response | undefined {
  const { offline, status } = Object.assign({}, ...layers) as Faults
  if (offline) throw new TypeError('the devtools are simulating that the network is down')
  if (layers.some((layer) => hasExpired(layer, request.headers.get('authorization')))) return cannedReply(401)

  const code = status && attempt <= status.attempts ? status.code : undefined
  const edit = editIn(layers)
  if (code === undefined && !edit) return undefined
  const real = edit && realReply(edit)
  const isError = !!code && code >= 400
  const response = cannedReply(
    code ?? edit?.original?.status ?? usual.status,
    real?.text,
    isError ? undefined : usual.type,
  )
  if (real && !isError) for (const [name, value] of real.headers) response.headers.set(name, value)
  return Object.defineProperty(response, 'url', { value: request.url, configurable: true })
}
