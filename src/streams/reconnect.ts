import { aBoolean, aCount, aDuration, checkOptions } from '../check-options.ts'
import { internalsOf } from '../client/client.ts'
import { sleep } from '../client/sleep.ts'
import { isTransientError, isTransientStatus } from '../client/transient.ts'
import { StatusError } from '../errors.ts'
import type { Incoming } from '../formats/format.ts'
import type { Position } from './events.ts'

export interface ReconnectOptions {
  /** Reconnections in a row that may fail before the error is thrown. Default: 3. */
  attempts?: number
  /** The wait before each, unless the server's `retry` field gives one. Default: 1,000 ms. */
  delay?: number
  /** Also reconnect when the server ends the stream cleanly, as `EventSource` does. A 204 then ends it. */
  onEnd?: boolean
}

/** A connection that lasts this long counts as a success, even with no new id. */
const STEADY_MS = 30_000
const MAX_SERVER_DELAY_MS = 60_000

export function checkReconnect(options: ReconnectOptions): void {
  checkOptions('sse reconnect', options, { attempts: aCount, delay: aDuration, onEnd: aBoolean })
}

function isTransient(error: unknown): boolean {
  return error instanceof StatusError ? isTransientStatus(error.status) : isTransientError(error)
}

/** Gives a function that takes the failure of a connection, and opens the next one or throws. */
export function reconnector(
  { call, client, overrides, target }: Incoming,
  { attempts = 3, delay = 1000 }: ReconnectOptions,
  position: Position,
  signal: AbortSignal,
): (failure: unknown) => Promise<Incoming | undefined> {
  let used = 0
  let opened = { at: Date.now(), lastId: position.lastId }

  /** The whole call runs again, so auth and middleware see it afresh. */
  async function resume(): Promise<Incoming | undefined> {
    const { lastId } = position
    // A header holds bytes, and the id goes back as the UTF-8 that it came in.
    const id =
      lastId && Array.from(new TextEncoder().encode(lastId), (byte) => String.fromCharCode(byte)).join('')
    const own = overrides?.headers ?? {}
    const headers = [...(Symbol.iterator in own ? (own as Headers) : Object.entries(own))]
    if (id) headers.push(['last-event-id', id])
    let reply: Incoming | undefined
    await internalsOf(client!).run(call!, {
      ...overrides,
      headers: headers as [string, string][],
      signal,
      '~resume': (incoming) => (reply = incoming),
    })
    return reply
  }

  return async function reconnect(failure) {
    if (position.lastId !== opened.lastId || Date.now() - opened.at >= STEADY_MS) used = 0
    while (isTransient(failure) && used++ < attempts) {
      await sleep(
        position.retry === undefined ? delay : Math.min(position.retry, MAX_SERVER_DELAY_MS),
        target,
        signal,
      )
      try {
        const reply = await resume()
        opened = { at: Date.now(), lastId: position.lastId }
        return reply
      } catch (error) {
        failure = error
      }
    }
    throw failure
  }
}
