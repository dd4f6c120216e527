// The panel's switches, as data.
import type { Original } from './edited-reply.ts'

export interface Credential {
  /** Of its header or query parameter. */
  name: string
  value: string
  /** A refresh is sent with `auth` off, and so is told from the calls that wait for it. */
  hasAuth: boolean
  /** A refresh may leave `value` as it is, since the session is in a cookie. */
  usesCookie: boolean
}

export interface Expiry {
  /** The credential that is refused, once a request has shown it. */
  stale?: Credential
  /** The last class that went by with no credential. */
  missed?: string
}

export interface Faults {
  /** In milliseconds. */
  latency?: number
  offline?: true
  /** `attempts` is how many of each call get it. `body` is what the user has typed for it. */
  status?: { code: number; attempts: number; body?: string }
  /** The text of a reply. */
  reply?: string
  /** Goes with `reply`, if that was filled in from a call. */
  original?: Original
  expired?: Expiry
}

export type FaultName = Exclude<keyof Faults, 'original'>

export const FAULT_NAMES: Record<FaultName, string> = {
  latency: 'Latency',
  offline: 'Offline',
  status: 'Status',
  expired: 'Expired token',
  reply: 'Edited reply',
}
