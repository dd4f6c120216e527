// Sessions and caching middleware, as users wrote them for d880c52.
import { ApiRequest, bearer, createClient, exponential, sse, typed } from 'request-group'
import type { Middleware } from 'request-group'

class GetMe extends ApiRequest<typeof GetMe> {
  static readonly method = 'GET'
  static readonly path = '/me'
  static readonly response = typed<string>()
}

class Watch extends ApiRequest<typeof Watch> {
  static readonly method = 'GET'
  static readonly path = '/events'
  static readonly response = sse(typed<number>(), { until: 'end', reconnect: { delay: 1 } })
}

const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms))
const echo = async ({ headers }: Request) => Response.json(headers.get('authorization'))
const common = { baseUrl: 'http://api.test', retry: exponential(), fetch: echo }

// An SDK that knows who is signed in only once it has restored its session.
let user: string | undefined
const restored = sleep(20).then(() => (user = 'ann'))
const sdk = bearer(() => restored, { account: () => user })
const first = await createClient({ ...common, auth: sdk }).send(new GetMe())

// A cache that answers at once, and refreshes itself behind the call.
let cached = '"stale"'
let revalidated: Promise<unknown> | undefined
const cache: Middleware = async (request, next) => {
  revalidated = next(request).then(async (response) => (cached = await response.text()))
  return new Response(cached)
}
const caching = createClient({ ...common, use: [cache], auth: bearer(() => sleep(20).then(() => 'ann')) })
const fromCache = [await caching.send(new GetMe()), await revalidated!.then(() => caching.send(new GetMe()))]

// A stream that reconnects while the server of tokens is down for a moment.
const replies = [
  () => new Response('data: 1\n\n'),
  () => new Response(null, { status: 401 }),
  () => new Response(null, { status: 503 }),
  () => new Response(null, { status: 401 }),
  () => Response.json('new'),
  () => new Response('data: 2\n\ndata: end\n\n'),
]
const watching = createClient({
  baseUrl: 'http://api.test',
  fetch: async () => replies.shift()!(),
  auth: bearer('old', { refresh: (client) => client.send(new GetMe()) }),
})
const events: number[] = []
for await (const { data } of await watching.send(new Watch())) events.push(data)

console.log(JSON.stringify({ first, fromCache, events }))
