import {
  ApiRequest,
  byStatus,
  createClient,
  isApiError,
  isStatus,
  methods,
  requestGroup,
  send,
  sendCustom,
  settings,
  text,
  typed,
} from 'request-group'
import type { Client, ErrorOf, InputOf, Middleware, ReplyOf, RequestOf } from 'request-group'
import * as v from 'valibot'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'

const User = z.object({ id: z.number(), name: z.string() })
type User = z.infer<typeof User>

class GetUser extends ApiRequest<typeof GetUser> {
  static readonly method = 'GET'
  static readonly path = '/users/{id}'
  static readonly response = User
  static readonly errors = { 404: typed<{ title: string }>(), '5XX': v.object({ trace: v.string() }) }
}
class CountUsers extends ApiRequest<typeof CountUsers> {
  static readonly method = 'GET'
  static readonly path = '/user-profiles/{team_id}/count'
  static readonly response = v.pipe(v.string(), v.transform(Number))
  static readonly errors = { 410: typed<'gone'>(), default: text() }
}
class Ping extends ApiRequest<typeof Ping> {
  static readonly method = 'HEAD'
  static readonly path = '/'
  static readonly settings = settings({ timeout: 5, use: [(request, next) => next(request)] })
}
class Add extends ApiRequest<typeof Add> {
  static readonly method = 'POST'
  static readonly path = '/rpc'
  static readonly operation = 'add'
  static readonly body = typed<[number, number]>()
  static readonly response = byStatus({ 200: typed<number>(), 202: text(), 204: undefined })
  constructor(a: number, b: number) {
    super({ body: [a, b] })
  }
}

const api = requestGroup({ baseUrl: '/', errors: { 401: typed<{ realm: string }>() } }, [
  GetUser,
  CountUsers,
  Ping,
  Add,
])
const getUser = new GetUser({ params: { id: 1 } })
const count = new CountUsers({ params: { team_id: 1 } })

// The reply needs no annotation.
expectTypeOf(await api.send(getUser)).toEqualTypeOf<User>()
expectTypeOf(await api.send(count)).toEqualTypeOf<number>()
expectTypeOf(await api.send(new Ping())).toEqualTypeOf<undefined>()
expectTypeOf(await api.send(new Add(1, 2))).toEqualTypeOf<
  { status: 200; body: number } | { status: 202; body: string } | { status: 204; body: undefined }
>()
expectTypeOf(await api.with({}).sendTo('/b', getUser)).toEqualTypeOf<User>()
expectTypeOf(await createClient().send(getUser)).toEqualTypeOf<User>()
expectTypeOf(await send('/', getUser)).toEqualTypeOf<User>()
expectTypeOf(await sendCustom('/', { response: User })).toEqualTypeOf<User>()
expectTypeOf(await sendCustom('/')).toEqualTypeOf<undefined>()
expectTypeOf<ReplyOf<GetUser>>().toEqualTypeOf<ReplyOf<typeof GetUser>>()
expectTypeOf<InputOf<GetUser>['params']['id']>().toEqualTypeOf<string | number | bigint>()

// Outsiders are refused.
class GetInvoice extends ApiRequest<typeof GetInvoice> {
  static readonly method = 'GET'
  static readonly path = '/invoices/{id}'
  static readonly response = User
  static readonly errors = GetUser.errors
}
class OtherReply extends ApiRequest<typeof OtherReply> {
  static readonly method = 'GET'
  static readonly path = '/users/{id}'
  static readonly response = text()
}
class Subtract extends ApiRequest<typeof Subtract> {
  static readonly method = 'POST'
  static readonly path = '/rpc'
  static readonly operation = 'subtract'
  static readonly body = Add.body
  static readonly response = Add.response
}
class Branded extends ApiRequest<typeof Branded> {
  static readonly method = 'HEAD'
  static readonly path = '/'
  static readonly settings = Ping.settings
  declare private brand: never
}
const invoice = new GetInvoice({ params: { id: 1 } })
// @ts-expect-error its fields equal a member's, but its path differs
api.send(invoice)
// @ts-expect-error
api.trySend(invoice)
// @ts-expect-error
api.sendRaw(invoice)
// @ts-expect-error
api.with({}).sendTo('/', invoice)
// @ts-expect-error a member's route with another reply
api.send(new OtherReply({ params: { id: 1 } }))
// @ts-expect-error a member's route with another operation
api.send(new Subtract({ body: [1, 2] }))
// @ts-expect-error the twin of a member that has a private field
requestGroup({}, [Branded]).send(new Ping())
// @ts-expect-error one outsider in a union
api.send(Math.random() ? getUser : invoice)
// @ts-expect-error a class is no request
api.send(Ping)
// @ts-expect-error an empty group accepts nothing
requestGroup({}, []).send(getUser)

// A subclass, a union and a generic wrapper keep the reply's type.
class GetMe extends GetUser {
  static readonly settings = settings({ retry: false })
  constructor() {
    super({ params: { id: 'me' } })
  }
}
expectTypeOf(await api.send(new GetMe())).toEqualTypeOf<User>()
expectTypeOf(await requestGroup({}, [GetMe]).send(new GetMe())).toEqualTypeOf<User>()
expectTypeOf(await api.send(Math.random() ? getUser : count)).toEqualTypeOf<User | number>()

const wrapped = <R extends RequestOf<typeof api>>(request: R) => api.send(request)
async function annotated<R extends RequestOf<typeof api>>(request: R): Promise<ReplyOf<R>> {
  const result = await api.trySend(request)
  if (result.ok) return result.data
  throw new Error(result.error.message)
}
expectTypeOf(await wrapped(getUser)).toEqualTypeOf<User>()
expectTypeOf(await annotated(count)).toEqualTypeOf<number>()
// @ts-expect-error
wrapped(invoice)
// @ts-expect-error a wrapper over more than the group
const tooWide = <R extends GetUser | GetInvoice>(request: R) => api.send(request)
const open: Client = createClient()
const named: Client<typeof GetUser | typeof Ping> = requestGroup({}, [GetUser, Ping])
const whichever: Client<any, any> = api

// `kind` and then `status` narrow the body.
const result = await api.trySend(getUser)
if (result.ok) expectTypeOf(result.data).toEqualTypeOf<User>()
else if (result.error.kind === 'api') {
  if (result.error.status === 404) expectTypeOf(result.error.body).toEqualTypeOf<{ title: string }>()
  else if (result.error.status === 401) expectTypeOf(result.error.body).toEqualTypeOf<{ realm: string }>()
  else expectTypeOf(result.error.body).toEqualTypeOf<{ trace: string }>()
  // @ts-expect-error an undeclared status
  if (result.error.status === 400) throw result.error
} else if (result.error.kind === 'http') expectTypeOf(result.error.body).toBeUnknown()

declare const counting: ErrorOf<CountUsers, typeof api>
if (counting.kind === 'api' && counting.status === 410) expectTypeOf(counting.body).toEqualTypeOf<'gone'>()
if (counting.kind === 'api' && counting.status === 401)
  expectTypeOf(counting.body).toEqualTypeOf<{ realm: string }>()
if (counting.kind === 'api' && counting.status === 418) expectTypeOf(counting.body).toEqualTypeOf<string>()
expectTypeOf<ErrorOf<Ping>['kind']>().toEqualTypeOf<
  'request' | 'network' | 'timeout' | 'abort' | 'http' | 'decode'
>()

declare const caught: unknown
if (isApiError(caught, GetUser, 404)) expectTypeOf(caught.body).toEqualTypeOf<{ title: string }>()
if (isApiError(caught, GetUser, 503)) expectTypeOf(caught.body).toEqualTypeOf<{ trace: string }>()
if (isStatus(caught, 404)) expectTypeOf(caught.status).toEqualTypeOf<404>()
// @ts-expect-error an undeclared status
isApiError(caught, GetUser, 400)

// Settings are checked, and state keeps its type.
const counted: Middleware<{ calls: number }> = (request, next, { state }) => (state.calls++, next(request))
const stateful = requestGroup(
  {
    state: { calls: 0 },
    use: [counted, (request, next, { state }) => (expectTypeOf(state.calls).toBeNumber(), next(request))],
  },
  [Ping],
)
stateful.send(new Ping(), {
  perAttempt: [(request, next, { state }) => (expectTypeOf(state.calls).toBeNumber(), next(request))],
})
// @ts-expect-error
stateful.with({ state: { calls: 'many' } })
// @ts-expect-error this client has no such state
api.send(getUser, { use: [counted] })
// @ts-expect-error
settings({ timeOut: 5 })
// @ts-expect-error
requestGroup({ timeout: '5s' }, [Ping])
class MyApi {
  static readonly baseUrl = '/v1'
  static readonly errors = { 403: text() }
}
const fromClass = await requestGroup(MyApi, [Ping]).trySend(new Ping())
if (!fromClass.ok && fromClass.error.kind === 'api') expectTypeOf(fromClass.error.status).toEqualTypeOf<403>()

// methods()
const service = methods(api)
expectTypeOf<keyof typeof service>().toEqualTypeOf<
  'getUsersById' | 'getUserProfilesByTeamIdCount' | 'head' | 'add'
>()
expectTypeOf(await service.getUsersById({ params: { id: 1 } }, { timeout: 5 })).toEqualTypeOf<User>()
service.head()
service.add(1, 2, { timeout: 5 })
// @ts-expect-error
service.getUsersById()
const double: Pick<typeof service, 'getUsersById'> = {
  getUsersById: async ({ params }) => ({ id: Number(params.id), name: '' }),
}
class Dotted extends ApiRequest<typeof Dotted> {
  static readonly method = 'GET'
  static readonly path = '/a.json'
}
class Clashing extends ApiRequest<typeof Clashing> {
  static readonly method = 'GET'
  static readonly path = '/users/by-id'
}
// @ts-expect-error
methods(requestGroup({}, [Dotted]))
// @ts-expect-error
methods(requestGroup({}, [GetUser, Clashing]))
