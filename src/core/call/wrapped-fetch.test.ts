// Tracers, loggers and test stubs stand between a call and the platform's fetch.
import { createClient, sse, stream, text, typed } from 'request-group'
import { expect, onTestFinished, test } from 'vitest'
import { failure, request, serve } from '../../../e2e/support/index.ts'

const pass = (sent, next) => next(sent)
const endless = { body: 'data: a\n\n', times: 1000, end: 'repeat' }

/** A transport that reads a clone of each reply to its end. */
function eavesdropper() {
  const heard = []
  async function transport(sent) {
    const response = await fetch(sent)
    heard.push(
      response
        .clone()
        .text()
        .catch((error) => error),
    )
    return response
  }
  return { heard, fetch: transport }
}

async function proxied(sent) {
  const get = (target, name) =>
    typeof target[name] === 'function' ? (...args) => target[name](...args) : target[name]
  return new Proxy(await fetch(sent), { get })
}

test('a response that is a Proxy is read, discarded and cloned', async () => {
  const api = (await serve({ json: 1 })).api.with({ fetch: proxied })
  expect(await api.send(request({ response: typed() }))).toBe(1)
  expect(await api.send(request({ method: 'POST' }))).toBeUndefined()
  const response = await api.sendRaw(request(), { use: [pass, pass] })
  expect([await response.clone().clone().json(), await response.json()]).toEqual([1, 1])
})

test.each([
  ['past maxResponseBytes', text(), (sending) => failure(sending)],
  ['that is not wanted', undefined, (sending) => sending],
  ['that is cancelled', stream(), async (sending) => (await sending).cancel()],
  [
    'that its reader leaves',
    sse(text()),
    async (sending) => {
      for await (const _ of await sending) break
    },
  ],
])('an endless reply %s is closed, though the transport reads a clone', async (_, response, finish) => {
  const server = await serve(endless)
  await finish(server.api.send(request({ response }), { fetch: eavesdropper().fetch, maxResponseBytes: 100 }))
  await server.expectClosed()
  expect(await server.count()).toBe(1)
})

// In Firefox only an abort closes a connection, so there it comes at once.
const isFirefox = globalThis.navigator?.userAgent.includes('Firefox')

test.skipIf(isFirefox)(
  'the transport’s clone of a long reply that is not wanted has time to finish',
  async () => {
    const { api } = await serve({ body: 'a', times: 2 ** 18, pause: 10 })
    const { heard, fetch } = eavesdropper()
    await api.send(request(), { fetch })
    expect((await heard[0]).length).toBe(2 ** 18)
  },
)

test('a stub with a body needs no status', async () => {
  const arrayBuffer = async () => new TextEncoder().encode('1').buffer
  const fetch = async () => ({ ok: true, headers: new Headers(), arrayBuffer })
  expect(await createClient({ baseUrl: 'http://api.test', fetch }).send(request({ response: typed() }))).toBe(
    1,
  )
})

test('an unwanted reply is let go where AbortSignal has no timeout, as on React Native', async () => {
  const server = await serve({ body: 'a' })
  const { timeout } = AbortSignal
  onTestFinished(() => void (AbortSignal.timeout = timeout))
  AbortSignal.timeout = undefined
  expect(await server.api.send(request())).toBeUndefined()
})
