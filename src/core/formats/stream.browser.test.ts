import { ndjson, sendCustom, stream, typed } from 'request-group'
import { expect, test } from 'vitest'
import { failure, request, serve } from '../../../e2e/support/index.ts'

const chunks = () => new Blob(['abc']).stream()

test.each([
  ['stream()', ({ api }) => api.send(request({ method: 'POST', body: stream() }, { body: chunks() }))],
  [
    'ndjson()',
    ({ api }) => api.send(request({ method: 'POST', body: ndjson(typed()) }, { body: [1].values() })),
  ],
  ['sendCustom', ({ url }) => sendCustom(url, { method: 'POST', body: chunks() })],
])(
  'over HTTP/1.1 no browser can upload a stream: %s fails, and sends nothing in its place',
  async (_, send) => {
    const server = await serve()
    expect((await failure(send(server))).kind).toMatch(/request|network/)
    expect(await server.count()).toBe(0)
  },
)
