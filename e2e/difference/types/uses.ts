// Ways to use the package's types. Each use is one line, and one that no release accepts says nothing.

/** In scope for every use, beside each export. */
export const PRELUDE = `
import * as z from 'zod'
import * as playwright from '@playwright/test'
import { QueryClient, QueryObserver, MutationObserver as Mutation, InfiniteQueryObserver, skipToken } from '@tanstack/query-core'
import { useQuery, useSuspenseQuery, useMutation, useInfiniteQuery, useQueries } from '@tanstack/react-query'
import { setupServer } from 'msw/node'
import type { RequestHandler, HttpHandler } from 'msw'
const User = z.object({ id: z.number(), name: z.string(), tags: z.array(z.string()).optional() })
type User = z.infer<typeof User>
class Get extends ApiRequest<typeof Get> { static readonly method = 'GET'; static readonly path = '/users/{id}'; static readonly response = User; static readonly errors = { 404: z.object({ title: z.string() }) } }
class List extends ApiRequest<typeof List> { static readonly method = 'GET'; static readonly path = '/users'; static readonly query = typed<{ cursor?: string }>(); static readonly response = z.array(User) }
class Save extends ApiRequest<typeof Save> { static readonly method = 'POST'; static readonly path = '/users'; static readonly body = User; static readonly response = User }
const api = requestGroup({ errors: { 401: typed<{ realm: string }>() } }, [Get, List, Save])
const get = new Get({ params: { id: 1 } })
declare const user: User, page: playwright.Page, mocks: Mocks, sweep: Sweep
type Same<A, B> = [A, B] extends [B, A] ? (0 extends 1 & A ? false : true) : false
`

/**
 * The exports that are also compared with a release's own declaration. The others lead to `Client` or to a request
 * class. The compiler takes seconds for each of those, and then refuses even two copies of one release.
 */
export const COMPARABLE =
  /Error$|^(auto|blob|byEvent|byLink|byStatus|bytes|defineFormat|encoded|envelope|file|form|isStatus|json|mockFetch|multipart|ndjson|parsed|plain|queryStyle|sse|startWorker|stream|text|typed|viaKy|withHeaders|Fault|Finding|Format|InfiniteOptions|MutationOptions|PageParam|PlainResult|QueryFilter|QueryOptions|Result|Schema)$/

/** `X` stands for each exported value, and `OLD` for the same export of a release. */
export const OF_VALUES = [
  'const value: typeof OLD = X',
  'const wrapper: typeof OLD = (...args) => X(...args)',
  'const double: typeof X = (...args) => OLD(...args)',
  'const wrapper = (...args: Parameters<typeof OLD>): ReturnType<typeof OLD> => X(...args)',
  'const made = (...args: ConstructorParameters<typeof OLD>): InstanceType<typeof OLD> => new X(...args)',
]

/** `X` stands for each exported value. */
export const OF_OWN_VALUES = [
  'const value = X',
  'const wrapper: typeof X = (...args) => X(...args)',
  'const wrapper = (...args: Parameters<typeof X>): ReturnType<typeof X> => X(...args)',
  'const wrapper = (first: Parameters<typeof X>[0]) => X(first)',
  'const results = ([] as Parameters<typeof X>[0][]).map(X)',
  'class Own extends X {}',
]

/** The same for each exported type, with each number of type arguments. */
export const OF_TYPES = ['const read = (value: X): OLD => value', 'const give = (value: OLD): X => value']

/** `X` stands for each function that a user may wrap, or replace in a test. */
export const MEMBERS = [
  ...['send', 'trySend', 'sendRaw', 'sendTo', 'with'].map((name) => `api.${name}`),
  ...['use', 'fail', 'calls', 'waitFor'].map((name) => `mocks.${name}`),
  'sweep',
]

/** Each of these is handed to each of `TAKERS`, as its `X`. */
export const GIVERS = [
  'api',
  'api.with({ timeout: 1 })',
  'api.with({ state: { a: 1 } })',
  'createClient({})',
  'devtools(api)',
  '({ ...api })',
  'api.requests',
  'methods(api)',

  'Get',
  'get',
  'new List()',
  'User',
  'typed<User>()',
  'parsed(User)',
  'json(User)',
  'form(User)',
  'text()',
  'blob()',
  'auto()',
  'sse(User)',
  'ndjson(User)',
  'withHeaders(User)',
  `envelope('data', User)`,
  'byStatus({ 200: User })',

  `bearer('t')`,
  `bearer(async () => null, { refresh: async () => 't', save() {}, account: () => 'a' })`,
  'cookieSession({ refresh: (client) => client.send(get) })',
  `basic('a', 'b')`,
  `apiKey('a', () => 'b')`,
  'exponential()',
  'fixed({ onRetry() {}, shouldRetry: () => undefined })',
  'dedupe()',
  'latest()',
  'logger(console.log)',
  'wash((text) => text)',

  'settings({ timeout: 1 })',
  '({} as Settings)',
  '({} as CallSettings)',
  '({} as GroupSettings)',
  'viaKy({})',
  'queryStyle({})',
  'byLink()',
  `byCursor('cursor', () => 'a')`,
  '(await api.trySend(get))',
  '(await api.send(get))',

  'mock(api, Get, user)',
  '[mock(api, Get, () => user)]',
  'mockFromSchemas(api)',
  'mockFromSchemas(api, { stateful: true })',
  'mockFromSchemas(api, { stateful: true as boolean })',
  'mockFromSchemas(api, { stateful: true }).items(List)',
  'mockFromSchemas(api, { stateful: true }).resources[0]!',
  'mockFromHar(api, {} as any)',
  'mockFetch([])',
  'fake(Get)',
  'fake(User, { id: 1 })',
  'fake(List)',

  'queryOptions(api, get)',
  'queryOptions(api, user.id ? get : skipToken)',
  'infiniteQueryOptions(api, new List(), byLink())',
  'mutationOptions(api, Save)',
  'mutationOptions(api, Save, { invalidates: [List] })',
  'queryKey(api, get)',
  'queryFilter(api, Get)',

  'test',
  'test.extend<{ own: number }>({ own: 1 })',
  'playwright.mergeTests(test, playwright.test)',
  'mocks',
  '(await routeMocks(page, []))',
  '(await sweep(api, async () => {}))',
]

export const TAKERS = [
  'const value: Client = X',
  'const value: typeof api = X',
  'methods(X)',
  'devtools(X)',
  'mock(X, Get, user)',
  'mockFromSchemas(X)',
  'queryOptions(X, get)',
  'sweep(X, async () => {})',
  'requestGroup({}, X)',

  'api.send(X)',
  'api.send(get, X)',
  'api.with(X)',
  'createClient(X)',
  'requestGroup(X, [Get])',
  'queryOptions(api, get, X)',
  'mutationOptions(api, Save, X)',
  'plain(X)',
  'pages(api, new List(), X)',

  'api.with({ auth: X, retry: X, use: [X], perAttempt: [X] })',
  'const value: Middleware<{ a: 1 }> = X',
  'const own: Middleware = (...args) => X(...args)',
  'let value = X; value = (request, next) => next(request)',
  'api.with({ fetch: X })',
  'api.with({ serializeQuery: X })',

  'const value: Schema = X',
  'withHeaders(X)',
  'sse(X)',
  'byStatus({ 200: X })',
  'fake(X)',
  `class Own extends ApiRequest<typeof Own> { static readonly method = 'PUT'; static readonly path = '/'; static readonly body = X; static readonly response = X }; requestGroup({}, [Own])`,

  'mockFetch(X)',
  'setupServer(...X)',
  'startWorker(X)',
  'routeMocks(page, X)',
  'mocks.use(X)',
  'mocks.fail(X)',
  'const value: HttpHandler[] = X',
  'let value = X; value = []',
  'mockFromSchemas(api, { mocks: X })',
  'test.use({ mockOptions: { handlers: X } })',
  'mock(api, Get, X)',
  'mock(api, List, X)',
  'const value: User = X',
  'X.push(user)',
  'const value: Backend = X',
  'const value: RequestClass | undefined = X.classes.list',

  'useQuery(X).data?.name',
  'useSuspenseQuery(X)',
  'useQueries({ queries: [X] })',
  'useInfiniteQuery(X).data?.pages[0]?.[0]?.name',
  'useMutation(X).mutate({ body: user })',
  'useMutation({ ...X, onSuccess: (data) => data.name })',
  'new QueryClient().fetchQuery(X)',
  'new QueryClient().invalidateQueries(X)',
  'new QueryClient().getQueryData(X)?.name',
  'mutationOptions(api, Save, { invalidates: [X] })',

  'const value: typeof playwright.test = X',
  'const value: typeof test = X',
  'playwright.mergeTests(X, playwright.test)',
  'X.extend<{ more: Mocks }>({ more: ({ mocks }, use) => use(mocks) })',
  'X.extend({ mocks: ({ mocks }, use) => use({ ...mocks }) })',
  'X.extend({ mocks: async ({ page }, use) => use(await routeMocks(page, [])) })',
  'X.extend({ sweep: ({ sweep }, use) => use((...args) => sweep(...args)) })',
  'X.extend({ sweep: ({ sweep }, use) => use((api, flow, options) => sweep(api, flow, { ...options })) })',
  'X.extend({ mockOptions: ({ mockOptions }, use) => use({ ...mockOptions }) })',
  `X('a', ({ sweep }) => void sweep(api, async (page) => page.reload(), { faults: ['network', 500] }))`,
  'const value: Mocks = X',
  'const value: Finding[] = X.findings',
]

export const OTHERS = [
  'const same: Same<ReplyOf<Get>, User> = true',
  'const same: Same<InputOf<Save>["body"], User> = true',
  'const data = await api.send(get); const same: Same<typeof data, User> = true',
  'const data = fake(Get); const same: Same<typeof data, User> = true',
  `const result = await api.trySend(get); if (!result.ok && result.error.kind === 'api' && result.error.status === 401) result.error.body.realm`,
  `const kind: 'request' | 'network' | 'timeout' | 'abort' | 'api' | 'http' | 'decode' = ({} as ErrorOf<Get>).kind`,
  'const quietly = <R extends RequestOf<typeof api>>(request: R): Promise<ReplyOf<R>> => api.send(request)',
  'const options = <R extends RequestOf<typeof api>>(request: R) => queryOptions(api, request)',
  'const double: Methods<typeof Get> = { getUsersById: async () => user }',
  `bearer('t')(new Request(''), fetch, { call: get, client: createClient({}), settings: {}, state: undefined, attempt: 1, replayable: true })`,
  'mockAll(api, [mock(api, Get, ({ reply }) => reply(404, { title: "" })), mock(api, List, []), mock(api, Save, ({ body }) => body)])',
  `blocking<typeof api>(new URL(''), 'api').send(get).name`,
]
