// @vitest-environment jsdom
import { blob, bytes, multipart, typed } from 'request-group'
import { mock, mockFetch } from 'request-group/mock'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { endpoint, request, serve } from '../../../e2e/support/index.ts'

test.each([
  ['multipart', multipart(typed()), () => ({ file: new File(['hello'], 'a.txt') })],
  ['blob', blob(), () => new Blob(['hello'])],
  ['bytes', bytes(), () => new TextEncoder().encode('hello')],
])('in jsdom, a %s upload with a timeout and a signal arrives', async (_, format, makeBody) => {
  const server = await serve({ json: 1 })
  const call = request({ method: 'POST', body: format, response: typed() }, { body: makeBody() })
  for (const use of [[], [(sent, next) => next(sent)]]) {
    expect(await server.api.send(call, { use, timeout: 5000, signal: new AbortController().signal })).toBe(1)
    expect((await server.last()).body).toContain('hello')
  }
})

test('in jsdom, a mock gets the file of a multipart body', async () => {
  const Upload = endpoint({
    method: 'POST',
    body: multipart(z.object({ file: z.instanceof(File) })),
    response: typed(),
  })
  const { api } = await serve()
  const fetch = mockFetch([mock(api, Upload, async ({ body }) => [body.file.name, await body.file.text()])])
  expect(await api.send(new Upload({ body: { file: new File(['hello'], 'a.txt') } }), { fetch })).toEqual([
    'a.txt',
    'hello',
  ])
})
