import {
  ApiRequest,
  createClient,
  methods,
  requestGroup,
  send,
  sendCustom,
  settings,
  text,
  typed,
} from 'request-group'
import { describe, expect, test, vi } from 'vitest'
import { endpoint, failure, outgoing, request, serve } from '../../../e2e/support/index.ts'

const GetUser = endpoint({ path: '/users/{id}', response: typed() })
const getUser = new GetUser({ params: { id: 1 } })

describe('membership', () => {
  test.each([
    ['another route', endpoint({ path: '/invoices/{id}' })],
    ['an exact twin', endpoint({ ...GetUser })],
    ['a subclass with another path', Object.assign(class extends GetUser {}, { path: '/admins/{id}' })],
    ['a subclass with another response', Object.assign(class extends GetUser {}, { response: text() })],
    ['a subclass with added headers', Object.assign(class extends GetUser {}, { headers: { a: 'b' } })],
  ])('%s is refused before anything is sent', async (_, Outsider) => {
    const server = await serve()
    const api = requestGroup({ baseUrl: server.url }, [GetUser])
    const call = new Outsider({ params: { id: 1 } })
    const refusal = {
      kind: 'request',
      message: expect.stringContaining(`GET ${Outsider.path}: not in this group`),
    }
    for (const sending of [
      () => api.send(call),
      () => api.sendRaw(call),
      () => api.sendTo(server.url, call),
      () => api.with({}).send(call),
    ]) {
      expect(await failure(sending())).toMatchObject(refusal)
    }
    expect(await server.count()).toBe(0)
  })

  test('a subclass that changes only the constructor and settings is a member', async () => {
    class GetMe extends GetUser {
      static settings = settings({ headers: { 'x-me': '1' } })
      constructor() {
        super({ params: { id: 'me' } })
      }
    }
    const server = await serve({ json: 1 })
    await requestGroup({ baseUrl: server.url }, [GetUser]).send(new GetMe())
    expect(await server.last()).toMatchObject({ url: '/users/me', headers: { 'x-me': '1' } })
  })

  test('two classes on one route need an operation', () => {
    const rpc = (operation?) => endpoint({ method: 'POST', path: '/rpc', operation })
    expect(() => requestGroup({}, [rpc(), rpc()])).toThrow('POST /rpc is in the group twice')
    expect(requestGroup({}, [rpc('add'), rpc('subtract')]).requests).toHaveLength(2)
  })

  test('a class sent without new is told so', async () => {
    for (const api of [requestGroup({}, [GetUser]), createClient()]) {
      expect((await failure(api.send(GetUser))).message).toContain('not a request instance')
    }
  })
})

describe('settings', () => {
  test('may be a class, with inherited statics, getters and methods', async () => {
    const server = await serve({ json: 1 })
    class Base {
      static get headers() {
        return { 'x-a': '1' }
      }
    }
    class MyApi extends Base {
      static baseUrl() {
        return server.url
      }
    }
    await requestGroup(MyApi, [GetUser]).send(getUser)
    expect((await server.last()).headers['x-a']).toBe('1')
  })

  test('the nearest wins, undefined sets nothing, and with() leaves its client alone', async () => {
    const seen = []
    const record = async (_, __, context) => (seen.push(context.settings.timeout), new Response())
    const api = createClient({ baseUrl: 'http://api.test', use: [record] })
    const slow = request({ settings: settings({ timeout: 2 }) })
    await api.with({ timeout: 1 }).send(request(), { timeout: undefined })
    await api.with({ timeout: 1 }).send(slow)
    await api.send(slow, { timeout: false })
    await api.send(request())
    expect(seen).toEqual([1, 2, false, 30_000])
  })

  test.each([[[]], [[(sent, next) => next(sent)]]])(
    'init merges key by key and reaches the transport',
    async (use) => {
      const call = request({ settings: { init: { cache: 'no-store', referrerPolicy: 'no-referrer' } } })
      expect(await outgoing(call, { use, init: { credentials: 'include', cache: 'reload' } })).toMatchObject({
        credentials: 'include',
        cache: 'no-store',
        referrerPolicy: 'no-referrer',
      })
    },
  )

  test('the helper names a key that is no setting', () => {
    expect(() => settings({ timeOut: 5 })).toThrow('"timeOut" is not a setting')
  })

  test('the global fetch works as the transport', async () => {
    expect(await (await serve({ json: 1 })).api.send(getUser, { fetch: globalThis.fetch })).toBe(1)
  })

  test('the global fetch is looked up at each attempt', async ({ onTestFinished }) => {
    const api = createClient({ baseUrl: 'http://api.test' })
    const late = vi.spyOn(globalThis, 'fetch').mockResolvedValue(Response.json('late'))
    onTestFinished(() => late.mockRestore())
    expect(await api.send(getUser)).toBe('late')
  })
})

describe('ways to send', () => {
  test('trySend gives a value either way, and works destructured', async () => {
    const { trySend } = (await serve({ status: 201, json: 1 }, { status: 500 })).api
    expect(await trySend(getUser)).toEqual({ ok: true, data: 1, status: 201, headers: expect.any(Headers) })
    expect(await trySend(getUser)).toMatchObject({ ok: false, error: { kind: 'http' } })
    expect(await trySend(new GetUser())).toMatchObject({ ok: false, error: { kind: 'request' } })
  })

  test('sendRaw gives the unread response, whatever its status', async () => {
    const server = await serve({ status: 500, body: 'raw' })
    const response = await server.api.sendRaw(getUser)
    expect(response).toMatchObject({ status: 500, bodyUsed: false, url: `${server.url}/users/1` })
    expect(await response.text()).toBe('raw')
  })

  test('sendTo and send take the base URL', async () => {
    const server = await serve({ json: 1 })
    expect(await createClient({ baseUrl: 'http://api.test' }).sendTo(server.url, getUser)).toBe(1)
    expect(await send(new URL(server.url), getUser)).toBe(1)
  })

  test('sendCustom takes its URL literally, and its body as JSON unless it is ready for the wire', async () => {
    const server = await serve({ body: 'ok' })
    expect(
      await sendCustom(`${server.url}/a?q={x}`, { method: 'PUT', body: { a: 1 }, response: text() }),
    ).toBe('ok')
    expect(
      await sendCustom(server.url, { method: 'POST', body: new URLSearchParams({ a: '1' }) }),
    ).toBeUndefined()
    await sendCustom(`${server.url}/b/`)
    expect(await server.received()).toMatchObject([
      { method: 'PUT', url: '/a?q={x}', body: '{"a":1}' },
      { method: 'POST', url: '', body: 'a=1' },
      { method: 'GET', url: '/b/' },
    ])
  })

  test.each(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'QUERY'])(
    '%s reaches the server',
    async (method) => {
      const server = await serve()
      await server.api.send(request({ method }))
      expect((await server.last()).method).toBe(method)
    },
  )
})

describe('methods()', () => {
  const named = (...classes) => methods(requestGroup({}, classes.map(endpoint)))

  test('derives camelCase names, or takes the operation', () => {
    const paths = ['/', '/users', '/users/{id}', '/user-profiles/{user_id}', '/v2/files/{*rest}']
    expect(
      Object.keys(named(...paths.map((path) => ({ path })), { path: '/a.json', operation: 'load' })),
    ).toEqual(['get', 'getUsers', 'getUsersById', 'getUserProfilesByUserId', 'getV2FilesByRest', 'load'])
  })

  test('refuses other punctuation, and a clash', () => {
    expect(() => named({ path: '/a.json' })).toThrow('GET /a.json has no derived name')
    expect(() => named({ path: '/a-b' }, { path: '/a/b' })).toThrow(
      'GET /a-b and GET /a/b are both named getAB',
    )
  })

  test('a method takes the constructor’s arguments, then the settings', async () => {
    class GetBook extends ApiRequest<typeof GetBook> {
      static readonly method = 'GET'
      static readonly path = '/{shelf}/{id}'
      static readonly operation = 'getBook'
      constructor(shelf: string, id: number) {
        super({ params: { shelf, id } })
      }
    }
    const server = await serve({ json: 1 })
    const { getUsersById, getBook } = methods(requestGroup({ baseUrl: server.url }, [GetUser, GetBook]))
    expect(await getUsersById({ params: { id: 2 } }, { headers: { a: '1' } })).toBe(1)
    await getBook('top', 3, { headers: { a: '2' } })
    expect(await server.received()).toMatchObject([
      { url: '/users/2', headers: { a: '1' } },
      { url: '/top/3', headers: { a: '2' } },
    ])
  })
})

test.each(['blob:https://api.test/1', 'api:https://api.test'])(
  'the base %s has no host, and is refused',
  async (baseUrl) => {
    const api = requestGroup({ baseUrl, fetch: () => Response.json({}) }, [GetUser])
    expect(await failure(api.send(new GetUser({ params: { id: 1 } })))).toMatchObject({
      kind: 'request',
      message: expect.stringContaining('baseUrl is missing or invalid'),
    })
  },
)
