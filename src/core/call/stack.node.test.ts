// Only V8 names the functions that await, so this runs in Node, and from stack.chromium.test.ts.
import { bearer, dedupe, fixed, methods, ndjson, requestGroup, typed } from 'request-group'
import { expect, test } from 'vitest'
import { endpoint, failure, request, serve } from '../../../e2e/support/index.ts'

const SETTINGS = {
  none: {},
  retry: { retry: fixed({ delay: 1 }) },
  auth: { auth: bearer('a', { refresh: () => 'b' }) },
  use: { use: [(sent, next) => next(sent)] },
  signal: { signal: new AbortController().signal },
  onError: { onError: async () => {} },
}
const FAILURES = {
  http: [{ status: 404 }],
  network: [{ reset: true }],
  decode: [{ body: '<' }],
  timeout: [{ delay: 5000 }, { timeout: 20 }],
}

test.each(Object.keys(SETTINGS).flatMap((name) => Object.keys(FAILURES).map((kind) => [name, kind])))(
  'the stack has the function that awaited the call: %s, %s',
  async (name, kind) => {
    const [reply, limits] = FAILURES[kind]
    const { api } = await serve(reply)
    async function loadProfile() {
      await api.send(request({ response: typed() }), { ...SETTINGS[name], ...limits })
    }
    const error = await failure(loadProfile())
    expect([error.kind, error.stack]).toEqual([kind, expect.stringContaining('loadProfile')])
    expect(error.stack).toContain(error.message)
  },
)

test('so it has for a method, for a stream, and for each call that shares an error', async () => {
  const { url } = await serve({ body: '1\n', end: 'cut' })
  const [Get, Rows] = [
    endpoint({ response: typed() }),
    endpoint({ path: '/rows', response: ndjson(typed()) }),
  ]
  const api = requestGroup({ baseUrl: url, use: [dedupe()] }, [Get, Rows])
  const callers = {
    async byMethod() {
      await methods(api).get()
    },
    async bySend() {
      await api.send(new Get())
    },
    async byLoop() {
      for await (const row of await api.send(new Rows())) void row
    },
  }
  const errors = await Promise.all(Object.values(callers).map((caller) => failure(caller())))
  expect(errors.map(({ stack }) => stack)).toEqual(
    Object.keys(callers).map((name) => expect.stringContaining(name)),
  )
})
