import { bearer, exponential, requestGroup } from 'request-group'
import type { Middleware } from 'request-group'
import { GetUser } from './contenders.ts'

declare function gc(): void

const { signal } = new AbortController()

const leak: Middleware = (request, next, { call }) => {
  signal.addEventListener('abort', () => call)
  return next(request)
}

const setups = {
  'default settings': {},
  'retry and bearer': { retry: exponential(), auth: bearer('token') },
  'control: a middleware that leaves a listener': { use: [leak] },
}

export type Setup = keyof typeof setups

/** Makes calls that all share one signal, and gives the bytes on the heap afterwards. */
export async function heapAfterCalls(setup: Setup, count: number): Promise<number> {
  const api = requestGroup(setups[setup], [GetUser])
  for (let id = 0; id < count; id++) {
    await api.send(new GetUser({ params: { id, trace: 'abc' }, query: { fields: 'name', limit: 10 } }), {
      signal,
    })
  }
  // The browser frees some objects in a task of its own.
  for (let pass = 0; pass < 3; pass++) {
    gc()
    await new Promise((resolve) => setTimeout(resolve, 100))
  }
  return (performance as unknown as { memory: { usedJSHeapSize: number } }).memory.usedJSHeapSize
}
