import type { RequestHandler } from 'msw'
import { extraFields } from '../../core/call/requests.ts'
import { copyOf } from '../../core/formats/copy-of.ts'
import { NetworkError } from '../../core/errors.ts'
import { runHandlers } from './run-handlers.ts'

/**
 * A transport for the `fetch` setting that the handlers answer, with no worker and no global patch.
 *
 * @example const mocked = api.with({ fetch: mockFetch(handlers) })
 */
export function mockFetch(
  handlers: readonly RequestHandler[],
): (input: Request | string | URL, init?: RequestInit) => Promise<Response> {
  return async function mockedFetch(input, init) {
    const request = input instanceof Request && !init ? input : new Request(input, init)
    // An error's `url` may be logged, and a key in the query is added only after the client has masked it.
    const target = { method: request.method, url: request.url.split('?')[0]! }
    const response = await runHandlers(handlers, request.body === null ? request : copyOf(request)).catch(
      (cause) => {
        throw new NetworkError(cause?.message ?? `${cause}`, { ...target, cause })
      },
    )
    if (!response) throw new NetworkError('no mock matches this request', target)
    if (response === 'passthrough') return fetch(request, extraFields(init))
    if (response.type === 'error') throw new NetworkError('the mock answered with a network error', target)
    return Object.defineProperty(response, 'url', { value: request.url, configurable: true })
  }
}
