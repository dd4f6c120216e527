import { setImmediate as flush } from 'node:timers/promises'
import { createClient, text, typed } from 'request-group'
import { expect, test } from 'vitest'
import { endpoint } from '../../../e2e/support/index.ts'

const echo = ({ url, method, headers }) =>
  Response.json(`${method} ${url} ${headers.get('x-a')} ${headers.get('x-b')}`)

test('getters among a class’s statics and settings are read for each call', async () => {
  let turn = 0
  const Get = Object.defineProperties(
    endpoint({
      settings: {
        get headers() {
          return { 'x-b': `b${turn}` }
        },
      },
    }),
    {
      method: { get: () => ['GET', 'DELETE'][turn] },
      path: { get: () => `/v${turn}/{id}` },
      headers: { get: () => ({ 'x-a': `${turn}-{id}` }) },
      response: { get: () => [typed(), text()][turn] },
    },
  )
  const api = createClient({ baseUrl: 'http://api.test', fetch: echo })
  const send = () => api.send(new Get({ params: { id: 7 } }))
  expect(await send()).toBe('GET http://api.test/v0/7 0-7 b0')
  turn++
  expect(await send()).toBe('"DELETE http://api.test/v1/7 1-7 b1"')
})

test('a bad header of the client fails only the calls that send it', async () => {
  const api = createClient({ baseUrl: 'http://api.test', fetch: echo, headers: { 'x-a': 'a\nb' } })
  const Get = endpoint({ response: typed() })
  expect((await api.trySend(new Get())).error.kind).toBe('request')
  expect(await api.send(new Get(), { headers: { 'x-a': 'ok' } })).toContain('ok')
})

test('a plan keeps neither its class nor its client alive', async () => {
  const settings = { baseUrl: 'http://api.test', fetch: echo, onError() {} }
  const [lasting, Lasting] = [createClient(settings), endpoint()]
  async function useOnce() {
    const [Passing, passing] = [endpoint(), createClient(settings)]
    await lasting.send(new Passing())
    await passing.send(new Lasting())
    return [new WeakRef(Passing), new WeakRef(passing)]
  }
  const references = await useOnce()
  await expect
    .poll(() => flush().then(() => (globalThis.gc(), references.map((one) => one.deref()))))
    .toEqual([undefined, undefined])
  await lasting.send(new Lasting())
})
