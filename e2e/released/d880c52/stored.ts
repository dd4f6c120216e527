// A program on what d880c52 stored: a trimmed recording, an exported spec that the test imports into ./api, and a cache.
import { hydrate, InfiniteQueryObserver, QueryClient } from '@tanstack/query-core'
import { byLink } from 'request-group'
import { mockFetch } from 'request-group/mock'
import { mockFromHar } from 'request-group/mock/har'
import { infiniteQueryOptions, queryKey } from 'request-group/query'
import * as imported from './api/index.js'
import cache from './cache.json' with { type: 'json' }
import { api, ListNotes, LogIn } from './notes.js'
import { har } from './recording.js'

const input = { params: { board: 7, tenant: 'north' }, query: { tags: ['a', 'é'] } }
const fetch = mockFetch(mockFromHar(api, har))
const replayed = [
  await api.send(new LogIn({ body: { user: 'ann', password: 'any' } }), { fetch }),
  await api.send(new ListNotes({ ...input, query: { ...input.query, token: 'any' } }), { fetch }),
]

const sent: string[] = []
const answering = (body: string) => ({
  fetch(request: Request): Response {
    sent.push(`${decodeURIComponent(request.url)} ${request.headers.get('x-tenant')}`)
    return new Response(body)
  },
})
const read: unknown[] = await imported.api.send(new imported.ListNotes(input), answering('{"result":[]}'))
const watch = new imported.WatchFile({ params: { path: 'a/b' } })
const events = 'data: {"id":1,"text":"Milk"}\n\ndata: [DONE]\n\n'
for await (const { data } of await imported.api.send(watch, answering(events))) read.push(data)

const client = new QueryClient()
hydrate(client, cache as any)
const paged = infiniteQueryOptions(api, new ListNotes(input), byLink(), answering('{"result":[]}'))
const cached = [
  client.getQueryData(queryKey(api, new ListNotes(input))),
  (await new InfiniteQueryObserver(client, paged).fetchNextPage()).data?.pages,
]
client.clear()

console.log(JSON.stringify({ replayed, sent, read, cached }))
