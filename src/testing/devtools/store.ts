// What a panel knows: the classes, the calls so far and the faults that are on.
import { mergeSettings } from '../../core/call/settings.ts'
import type { MergedSettings } from '../../core/call/settings.ts'
import { senderOf } from '../../core/client/client.ts'
import { maskUrl } from '../../core/masking/mask.ts'
import type { Pairs } from '../har/exchange.ts'
import type { Client, RequestClass } from '../../core/request/contract.ts'
import type { AnyRequest } from '../../core/request/definition.ts'
import { identityOf } from '../../core/request/identity.ts'
import type { Bytes } from '../../core/values/kinds.ts'
import type { Edit } from './edited-reply.ts'
import { keptFaults } from './storage.ts'

export const MAX_CALLS = 200
const MAX_TOTAL_BYTES = 50_000_000

export interface Member {
  /** Tells it from the classes of the panel's other clients too. */
  key: string
  name: string
  definition: RequestClass
  client: Client
}

export interface Span {
  start: number
  end?: number
  /** A status, or the kind of an error. */
  outcome?: number | string
}

export interface Body {
  pieces: Bytes[]
  /** Of all that has passed, which may be more than the pieces hold. */
  size: number
  isWhole: boolean
}

export interface Attempt extends Span {
  reason: 'first' | 'retry' | 'refresh' | 'reconnection'
  url: string
  headers: Pairs
  body: Body
  replyHeaders: Pairs
  reply: Body
  isSimulated?: boolean
  /** The edited reply that it got. */
  edit?: Edit
}

export interface CallRecord extends Span {
  member: Member
  request: WeakRef<AnyRequest>
  settings: MergedSettings
  /** As JSON, since the app may go on to change its objects. */
  input: string
  params: Record<string, string>
  attempts: Attempt[]
  /** A stream's last items, as JSON. */
  items: string[]
  itemCount: number
  isStreaming?: boolean
  error?: any
  /** The last error that `onInvalidReply` let through. */
  tolerated?: any
  /** Goes up with each change. */
  version: number
}

export type Store = ReturnType<typeof createStore>

const sizeOf = ({ input, items, attempts }: CallRecord): number =>
  [input, ...items, ...attempts.flatMap(({ body, reply }) => [...body.pieces, ...reply.pieces])].reduce(
    (sum, { length }) => sum + length,
    0,
  )

const baseOf = (client: Client): string => `${senderOf(client).settings.baseUrl ?? ''}`

function placeOf({ client, definition }: Member): string {
  const { id, baseUrl = '/' } = mergeSettings(senderOf(client).settings, definition.settings)
  if (typeof baseUrl === 'function') return id ?? 'a resolver'
  return maskUrl(`${baseUrl}`) + (id ? ` (${id})` : '')
}

/** `name` tells this panel from the page's others in storage. */
export function createStore(name: string) {
  const members = new Map<string, Member>()
  const byClass = new WeakMap<RequestClass, Map<string, Member>>()
  /** Oldest first. */
  const calls: CallRecord[] = []
  /** By a member's key, or by `''` for all classes. */
  const kept = keptFaults(name)
  const faults = kept.restore()
  const listeners: (() => void)[] = []
  let timer: ReturnType<typeof setTimeout> | undefined

  function publish(): void {
    timer = undefined
    kept.save(faults)
    let total = 0
    const lastTooOld = calls.findLastIndex((call) => (total += sizeOf(call)) > MAX_TOTAL_BYTES)
    calls.splice(0, Math.min(lastTooOld + 1, calls.length - 1))
    for (const listener of listeners) listener()
  }

  /** Listeners run later, so that nothing they do can slow or break a call. */
  function changed(call?: CallRecord): void {
    if (call) call.version++
    else kept.save(faults)
    timer ??= setTimeout(publish, 30)
  }

  function keyOf(client: Client, definition: RequestClass): string {
    const base = baseOf(client)
    const key = `${identityOf(definition)} ${senderOf(client).settings.id ?? base}`
    // Clients may share an `id`, and differ in their base.
    const holder = members.get(key)
    return holder && baseOf(holder.client) !== base ? `${key} ${base}` : key
  }

  /** The member for a class at a client's base URL. A class from a hot reload takes the place of its forerunner. */
  function register(client: Client, definition: RequestClass): Member {
    const key = keyOf(client, definition)
    const own = byClass.get(definition) ?? new Map<string, Member>()
    const listed = own.get(key)
    if (listed) return listed
    const member = {
      key,
      name: (definition as unknown as Function).name || identityOf(definition),
      definition,
      client,
    }
    byClass.set(definition, own.set(key, member))
    // A subclass shares its parent's key, and is not listed beside it.
    if (!byClass.has(Object.getPrototypeOf(definition)) || !members.has(key)) members.set(key, member)
    changed()
    return member
  }

  /** Words that follow a member's name and say where it sends, if another client has the same endpoint. */
  function whereIs(member: Member): string {
    const identity = `${identityOf(member.definition)} `
    const alike = [...members.values()].filter(({ key }) => key.startsWith(identity))
    if (alike.length < 2) return ''
    const place = placeOf(member)
    const at = alike.filter((one) => placeOf(one) === place).findIndex(({ key }) => key === member.key)
    return ` at ${place}${at > 0 ? ` #${at + 1}` : ''}`
  }

  return {
    members,
    /** Whether one of its clients accepts every class, and so lists none. */
    hasOpenClient: false,
    whereIs,
    calls,
    faults,
    kept,
    changed,
    register,
    subscribe: (listener: () => void): void => void listeners.push(listener),
    add(call: CallRecord): void {
      if (calls.push(call) > MAX_CALLS) calls.shift()
      changed()
    },
  }
}
