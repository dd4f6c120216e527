import { createClient, endpoint, isApiError, methods, requestGroup, text, typed } from 'request-group'
import { describe, expect, test, vi } from 'vitest'
import { serve } from '../../../e2e/support/index.ts'

class GetUser extends endpoint('GET', '/users/{id}', { response: typed(), errors: { 404: typed() } }) {}
const one = { params: { id: 1 } }

test('every static has its effect, and none gives a warning', async () => {
  class Save extends endpoint('PUT', '/users/{id}', {
    headers: { 'If-Match': '{etag}' },
    params: typed(),
    query: typed(),
    body: text(),
    response: typed(),
    operation: 'save',
    settings: { headers: { 'x-own': 'yes' } },
  }) {
    constructor(id, body) {
      super({ params: { id, etag: 'v1' }, query: { notify: true }, body })
    }
  }
  const warn = vi.spyOn(console, 'warn')
  const server = await serve({ json: 'saved' })
  expect(await methods(requestGroup({ baseUrl: server.url }, [Save])).save(1, 'Ada')).toBe('saved')
  expect(await server.last()).toMatchObject({
    method: 'PUT',
    url: '/users/1?notify=true',
    headers: { 'if-match': 'v1', 'x-own': 'yes', 'content-type': expect.stringContaining('text/plain') },
  })
  expect(warn).not.toHaveBeenCalled()
})

test('a declared error is recognised by its class', async () => {
  const { url } = await serve({ status: 404, json: { title: 'None' } })
  const { error } = await requestGroup({ baseUrl: url }, [GetUser]).trySend(new GetUser(one))
  expect([isApiError(error, GetUser, 404), error.body]).toEqual([true, { title: 'None' }])
})

test('a getter is read when it is needed, as in the long form', () => {
  class Early extends endpoint('GET', '/', {
    get response() {
      return later
    },
  }) {}
  const later = typed()
  expect(Early.response).toBe(later)
})

describe('a group', () => {
  const fetch = (request) => Response.json(request.headers.get('x-from'))
  const groupOf = (...classes) => requestGroup({ baseUrl: 'http://localhost', fetch }, classes)

  test('takes a subclass with settings, also of a result that has no class', async () => {
    const Bare = endpoint('GET', '/users/{id}', { response: typed() })
    for (const Member of [GetUser, Bare]) {
      class Sub extends Member {
        static settings = { headers: { 'x-from': 'sub' } }
      }
      expect(await groupOf(Member).send(new Member(one))).toBe(null)
      expect(await groupOf(Member).send(new Sub(one))).toBe('sub')
    }
  })

  test('refuses a twin, and a subclass that changes a static', async () => {
    class Twin extends endpoint('GET', '/users/{id}') {}
    class Changed extends GetUser {
      static response = text()
    }
    await expect(groupOf(GetUser).send(new Twin(one))).rejects.toThrow('a twin of its class')
    await expect(groupOf(GetUser).send(new Changed(one))).rejects.toThrow('may not change "response"')
    expect(() => groupOf(GetUser, Twin)).toThrow('in the group twice')
  })
})

test.each(['response', 'path'])('%s in the body of the class is refused, each time', (name) => {
  class Mixed extends endpoint('GET', '/') {
    static [name] = typed()
  }
  class Below extends Mixed {}
  for (const Class of [Mixed, Mixed, Below])
    expect(() => new Class()).toThrow(`Mixed: give ${name} to endpoint(), and not in the body of the class`)
})

test.each([
  [
    ['GET', '/a', { respons: typed() }],
    'GET /a: endpoint() has no static "respons"; it takes headers, params',
  ],
  [['GET', '/a', { method: 'PUT' }], 'has no static "method"'],
  [['GET', '/a', typed()], 'the third argument holds the statics'],
  [['GET', '/a', text()], 'the third argument holds the statics'],
  [['GET', '/a', null], 'the third argument holds the statics'],
  [['GET', '/a', typed], 'the third argument holds the statics'],
  [['GET /a'], 'endpoint takes a method and a path'],
  [['/a', 'GET'], 'endpoint takes a method and a path'],
])('bad arguments are named: %j', (args, message) => {
  expect(() => endpoint(...args)).toThrow(message)
})

test('with no class, it is named by its operation or its route', async () => {
  const Bare = endpoint('GET', '/user-lists/{id}.json')
  const names = [GetUser, Bare, endpoint('GET', '/', { operation: '2fa check' })].map(({ name }) => name)
  expect(names).toEqual(['GetUser', 'GetUserListsByIdJson', '_2faCheck'])
  await expect(createClient().send(Bare)).rejects.toThrow('send new GetUserListsByIdJson(…)')
})
