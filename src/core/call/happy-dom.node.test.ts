// @vitest-environment happy-dom
import { bearer, exponential, multipart, typed } from 'request-group'
import { mock, mockFetch } from 'request-group/mock'
import { expect, inject, test } from 'vitest'
import { z } from 'zod'
import { endpoint, failure, request, serve } from '../../../e2e/support/index.ts'

happyDOM.setURL(inject('origins').main)

test.each([[[]], [[(sent, next) => next(sent)]]])(
  'in happy-dom, replies are whole with retry and auth on',
  async (use) => {
    const server = await serve({ status: 503 }, { json: { a: 1 } }, { status: 400, json: 'no' })
    const api = server.api.with({ use, retry: exponential({ baseDelay: 1 }), auth: bearer('a') })
    const put = request({ method: 'PUT', body: typed(), response: typed() }, { body: [1] })
    expect(await api.send(put)).toEqual({ a: 1 })
    expect((await failure(api.send(put))).body).toBe('no')
    expect(await server.last()).toMatchObject({ body: '[1]', headers: { authorization: 'Bearer a' } })
  },
)

test('in happy-dom, a mock gets the file of a multipart body', async () => {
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
