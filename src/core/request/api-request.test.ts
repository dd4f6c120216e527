import { typed } from 'request-group'
import { expect, test } from 'vitest'
import { endpoint, failure, outgoing, request } from '../../../e2e/support/index.ts'

test('a request does not change with the objects that it was built from', () => {
  const input = { params: { id: 1 }, query: { page: 1 } }
  const call = request({ path: '/{id}', query: typed() }, input)
  input.params.id = input.query.page = 2
  expect(call.input).toEqual({ params: { id: 1 }, query: { page: 1 } })
  expect(() => (call.input.params.id = 3)).toThrow(TypeError)
  expect(() => (call.input.body = 3)).toThrow(TypeError)
})

test('a class may define its own constructor', async () => {
  class GetUser extends endpoint({ path: '/users/{id}' }) {
    constructor(id) {
      super({ params: { id } })
    }
  }
  expect((await outgoing(new GetUser(7))).url).toBe('http://api.test/users/7')
})

test.each(['body', 'query', 'bdoy'])('an undeclared %s is refused, never dropped', async (part) => {
  const error = await failure(outgoing(request({ method: 'POST' }, { [part]: { a: 1 } })))
  expect(error).toMatchObject({ kind: 'request', message: `POST /: the class declares no ${part}` })
})
