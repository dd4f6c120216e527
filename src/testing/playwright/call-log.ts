import { copyOf } from '../../core/formats/copy-of.ts'
import type { Endpoint } from '../mock/endpoint.ts'

interface Entry {
  identity: string
  call: object
  isAwaited?: true
}

export interface CallLog {
  /** Records a request under the first class that it matches. */
  record(request: Request, endpoints: Endpoint[]): Promise<void>
  list(identity: string): object[]
  /** The oldest call that no earlier `next` has given. */
  next(identity: string, timeout: number): Promise<object>
}

export function callLog(): CallLog {
  const entries: Entry[] = []
  const waiters = new Set<() => void>()

  return {
    async record(request, endpoints) {
      for (const endpoint of endpoints) {
        const matched = await endpoint.match(request)
        if (!matched) continue
        // A body that fails its schema is listed as it came, for the test to see.
        const sent = await endpoint.readBody(request).catch(() => undefined)
        const body = await endpoint.validateBody(sent).catch(() => sent)
        entries.push({ identity: endpoint.identity, call: { ...matched, body, request: copyOf(request) } })
        for (const waiter of waiters) waiter()
        return
      }
    },
    list: (identity) => entries.filter((entry) => entry.identity === identity).map(({ call }) => call),
    next: (identity, timeout) =>
      new Promise((resolve, reject) => {
        const timer = setTimeout(() => {
          waiters.delete(look)
          reject(new Error(`mocks.waitFor: no new call to ${identity} within ${timeout} ms`))
        }, timeout)
        function look(): void {
          const entry = entries.find((candidate) => candidate.identity === identity && !candidate.isAwaited)
          if (!entry) return
          entry.isAwaited = true
          clearTimeout(timer)
          waiters.delete(look)
          resolve(entry.call)
        }
        waiters.add(look)
        look()
      }),
  }
}
