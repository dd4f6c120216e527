// @vitest-environment happy-dom
import { bearer, exponential, typed } from 'request-group'
import { expect, inject, test } from 'vitest'
import { failure, request, serve } from '../../e2e/support/index.ts'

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
