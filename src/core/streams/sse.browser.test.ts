import { sse, text } from 'request-group'
import { expect, test, vi } from 'vitest'
import { request, serve, sleep } from '../../../e2e/support/index.ts'

test('a POST stream is sent once while the tab is hidden and shown', async () => {
  const server = await serve({ body: 'data: a\n\n', end: 'stall' })
  const call = request({ method: 'POST', response: sse(text(), { reconnect: { delay: 0 } }) })
  const events = (await server.api.send(call))[Symbol.asyncIterator]()
  await events.next()
  const waiting = events.next()
  for (const state of ['hidden', 'visible']) {
    vi.spyOn(document, 'visibilityState', 'get').mockReturnValue(state)
    vi.spyOn(document, 'hidden', 'get').mockReturnValue(state === 'hidden')
    document.dispatchEvent(new Event('visibilitychange'))
    await sleep(100)
  }
  vi.restoreAllMocks()
  expect(await server.received()).toMatchObject([{ method: 'POST', closed: false }])
  await events.return()
  await waiting
})
