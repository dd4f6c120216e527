import { typed } from 'request-group'
import { expect, test } from 'vitest'
import { failure, outgoing, request, serve } from '../../../e2e/support/index.ts'

test.each([
  [undefined, '/users'],
  ['/v1', '/v1/users'],
])('the base URL %s resolves against the page', async (baseUrl, path) => {
  expect((await outgoing(request({ path: 'users' }), { baseUrl })).url).toBe(location.origin + path)
})

test('a call that CORS refuses mentions CORS', async () => {
  const error = await failure(
    (await serve({ noCors: true, json: 1 })).api.send(request({ response: typed() })),
  )
  expect(error).toMatchObject({ kind: 'network', message: expect.stringContaining('CORS') })
})
