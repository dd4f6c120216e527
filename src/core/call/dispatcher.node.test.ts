import { apiKey, bearer, exponential, text } from 'request-group'
import { expect, test } from 'vitest'
import { request, serve } from '../../../e2e/support/index.ts'

test.each([
  ['a GET', {}, undefined],
  ['a PUT', { method: 'PUT', body: text() }, { body: 'a' }],
])('a dispatcher carries every attempt of %s, whatever middleware ran', async (_, statics, input) => {
  const server = await serve({ status: 503 }, {})
  const usual = globalThis[Symbol.for('undici.globalDispatcher.1')]
  let carried = 0
  const dispatcher = { dispatch: (...args) => (carried++, usual.dispatch(...args)) }
  await server.api.send(request(statics, input), {
    init: { dispatcher },
    use: [(sent, next) => next(sent.clone())],
    retry: exponential({ baseDelay: 1 }),
    auth: bearer('a'),
    perAttempt: [apiKey('k', 'v', { in: 'query' })],
  })
  expect(carried).toBe(2)
})
