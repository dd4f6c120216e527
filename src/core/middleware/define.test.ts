// A user's unit test calls a ready-made middleware with as little context as it can.
import * as all from 'request-group'
import { expect, test, vi } from 'vitest'

const FACTORIES = {
  logger: () => all.logger(() => {}, { bodies: true }),
  exponential: () => all.exponential({ baseDelay: 1, shouldRetry: () => true }),
  bearer: () => all.bearer('old', { refresh: () => 'new', account: () => 'ann' }),
  cookieSession: () => all.cookieSession({ refresh() {} }),
  basic: () => all.basic('a', 'b'),
  apiKey: () => all.apiKey('key', 'k', { in: 'query' }),
  dedupe: all.dedupe,
  latest: all.latest,
  wash: () => all.wash((text) => text),
}
const CONTEXTS = [undefined, {}, { attempt: 1 }, { call: {}, settings: {}, client: { with: () => ({}) } }]

test.each(Object.keys(FACTORIES))('%s works with any part of a context', async (name) => {
  for (const context of CONTEXTS) {
    const next = vi
      .fn(async () => new Response('ok'))
      .mockResolvedValueOnce(new Response('no', { status: 401 }))
    const response = await FACTORIES[name]()(new Request('http://api.test/'), next, context)
    expect(await response.text()).toBe(/exponential|bearer|cookie/.test(name) ? 'ok' : 'no')
  }
})

test('logger logs the attempt that its context gives', async () => {
  const sink = vi.fn()
  await all.logger(sink)(new Request('http://api.test/'), async () => new Response(), { attempt: 2 })
  expect(sink.mock.calls).toMatchObject([
    ['→ GET http://api.test/', { attempt: 2 }],
    [expect.any(String), { status: 200 }],
  ])
})
