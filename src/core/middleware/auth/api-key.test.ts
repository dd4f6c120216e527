import { apiKey, basic, logger, text } from 'request-group'
import { expect, test } from 'vitest'
import { failure, outgoing, request, serve } from '../../../../e2e/support/index.ts'

test('basic is UTF-8 safe, and refuses a colon in the user', async () => {
  expect((await outgoing(request(), { auth: basic('test', '123£') })).headers.get('authorization')).toBe(
    'Basic dGVzdDoxMjPCow==',
  )
  expect(() => basic('a:b', 'c')).toThrow('user')
})

test('a key in a header follows a redirect only when asked to', async () => {
  const second = await serve()
  const first = await serve({ status: 302, headers: { location: second.urlOn('other') } })
  expect((await failure(first.api.send(request(), { auth: apiKey('X-API-Key', 'k') }))).kind).toBe('http')
  expect((await first.last()).headers['x-api-key']).toBe('k')
  expect(await second.count()).toBe(0)

  await first.api.send(request(), { auth: apiKey('X-API-Key', () => 'k', { followRedirects: true }) })
  expect((await second.last()).headers['x-api-key']).toBe('k')
})

test('a key in the query leaves the rest of the request as it was', async () => {
  const server = await serve()
  const put = request({ method: 'PUT', path: '/?a=1,2&k=old', body: text() }, { body: 'é' })
  await server.api.send(put, { auth: apiKey('k', 'a&b', { in: 'query' }) })
  expect(await server.last()).toMatchObject({ method: 'PUT', url: '/?a=1,2&k=a%26b', body: 'é' })
})

test.each([{ status: 500 }, { reset: true }])(
  'a key in the query is in no error or log: %j',
  async (reply) => {
    const logged = []
    const settings = {
      auth: apiKey('k', 'hush', { in: 'query' }),
      perAttempt: [logger((...args) => logged.push(args))],
    }
    const error = await failure((await serve(reply)).api.send(request(), settings))
    expect(logged[0][0]).toMatch(/\?k=\*\*\*$/)
    expect(JSON.stringify([logged, error, error.stack, `${error.cause}`])).not.toContain('hush')
  },
)

test('a bad argument is refused by name', () => {
  expect(() => apiKey('k', 'v', { in: 'cookie' })).toThrow('in must be one of header, query')
  expect(() => apiKey('a b', 'v')).toThrow('name')
  expect(() => apiKey('k', undefined)).toThrow('key')
})
