import { bearer, createClient, fixed, stream } from 'request-group'
import { expect, test, vi } from 'vitest'
import { failure, request } from '../../../e2e/support/index.ts'

const retry = fixed({ delay: 1 })

test('a one-shot stream is sent once', async () => {
  const fetch = vi.fn(() => new Response(null, { status: 503 }))
  const put = request({ method: 'PUT', body: stream() }, { body: new Blob(['a']).stream() })
  expect((await failure(createClient({ baseUrl: 'http://api.test', fetch, retry }).send(put))).status).toBe(
    503,
  )
  expect(fetch).toHaveBeenCalledOnce()
})

test('a one-shot stream is not replayed, but the next call has the new token', async () => {
  const fetch = vi.fn(
    (sent) => new Response(null, { status: sent.headers.get('authorization') === 'Bearer new' ? 200 : 401 }),
  )
  const api = createClient({
    baseUrl: 'http://api.test',
    fetch,
    auth: bearer('old', { refresh: () => 'new' }),
  })
  const upload = () =>
    api.trySend(request({ method: 'PUT', body: stream() }, { body: new Blob(['a']).stream() }))
  expect([(await upload()).ok, (await upload()).ok]).toEqual([false, true])
  expect(fetch).toHaveBeenCalledTimes(2)
})
