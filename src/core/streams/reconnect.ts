import { aBoolean, aCount, aDuration, checkOptions } from '../check-options.ts'
import type { BodySource, Incoming } from '../formats/format.ts'
import { Scope, sleep } from '../scope.ts'
import { isTransientFailure } from '../transient.ts'
import { utf8AsLatin1 } from '../values/text.ts'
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

function resumeHeaders({ lastId }: Position): Record<string, string> {
  // A header holds bytes, and the id goes back as the UTF-8 that it came in.
  return lastId ? { 'last-event-id': utf8AsLatin1(lastId) } : {}
}

/** Gives a function that takes the failure of a connection, and opens the next one or throws. */
export function reconnector(
  { scope, resend }: BodySource,
  { attempts = 3, delay = 1000 }: ReconnectOptions,
  position: Position,
): (failure: unknown) => Promise<Incoming> {
  let used = 0
  let connection: Scope | undefined
  let opened = { at: Date.now(), lastId: position.lastId }

  return async function reopen(failure) {
    if (position.lastId !== opened.lastId || Date.now() - opened.at >= STEADY_MS) used = 0
    while (resend && isTransientFailure(failure) && used++ < attempts) {
      await sleep(position.retry === undefined ? delay : Math.min(position.retry, MAX_SERVER_DELAY_MS), scope)
      connection?.close()
      const own = (connection = new Scope(scope))
      try {
        const incoming = await own.race(() => resend(own, resumeHeaders(position)))
        opened = { at: Date.now(), lastId: position.lastId }
        return incoming
      } catch (error) {
        failure = error
      }
    }
    throw failure
  }
}
