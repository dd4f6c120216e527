// What a page cannot do: read and send a cookie itself, and have no localStorage.
import { mockFetch } from 'request-group/mock'
import { expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { classesOf, trial } from '../../../../../e2e/fixtures/backend-trial.ts'

const User = z.object({ id: z.int(), email: z.string() })
const ada = { email: 'ada@example.com', password: 'hush' }

test('persist gives no warning in a Playwright worker', async () => {
  vi.stubEnv('TEST_WORKER_INDEX', '0')
  onTestFinished(() => vi.unstubAllEnvs())
  const classes = classesOf({ List: ['GET /users', z.array(User)], Drop: ['DELETE /users/{id}'] })
  const { call, handlers, warnings } = trial(classes, { persist: 'shop' })
  handlers.reset()
  await call.Drop({ params: { id: 1 } })
  expect([(await call.List()).length, warnings]).toEqual([2, []])
})

test.each([
  ['a cookie', undefined],
  ['a token', z.object({ token: z.string() })],
])('session.refresh takes a cookie and gives %s, until a sign-out', async (_, reply) => {
  const classes = classesOf({
    me: ['GET /me', User],
    signIn: ['POST /login', reply, z.object({ email: z.string(), password: z.string() })],
    refresh: ['POST /refresh', reply],
    signOut: ['POST /logout'],
  })
  const { handlers, warnings } = trial(classes, { session: classes })
  handlers.configure(classes.me, { start: [ada] })
  const jar = new Map()
  let token
  async function send(method, path, body, cookies = jar) {
    const cookie = [...cookies.values()].join('; ')
    const headers = {
      cookie,
      'content-type': 'application/json',
      ...(token && { authorization: `Bearer ${token}` }),
    }
    const response = await mockFetch(handlers)(`http://a.test${path}`, {
      method,
      headers,
      body: JSON.stringify(body),
    })
    for (const line of response.headers.getSetCookie()) jar.set(line.split('=')[0], line.split(';')[0])
    token = (await response.json().catch(() => {}))?.token ?? token
    return response.ok || response.status
  }

  expect(await send('POST', '/refresh')).toBe(401)
  await send('POST', '/login', ada)
  token = undefined
  expect([await send('POST', '/refresh'), await send('GET', '/me')]).toEqual([true, true])
  const before = new Map(jar)
  await send('POST', '/logout')
  const after = [
    await send('POST', '/refresh', undefined, before),
    await send('GET', '/me', undefined, before),
  ]
  expect([after, warnings]).toEqual([[401, 401], []])
})
