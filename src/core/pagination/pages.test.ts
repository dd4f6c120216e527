import fc from 'fast-check'
import { apiKey, bearer, byCursor, byLink, byUrl, pages, requestGroup, typed } from 'request-group'
import { expect, test } from 'vitest'
import { drain, endpoint, request, seeded, serve } from '../../../e2e/support/index.ts'
import { nextLink } from './link-header.ts'

const List = endpoint({ path: '/items', query: typed(), response: typed() })
const linking = (json, link) => ({ json, headers: { link } })
const urls = async (server) => (await server.received()).map(({ url }) => url)
const byNext = byCursor('cursor', (reply) => reply.next)

test('opaque cursors: none on the first request, and two requests in all', async () => {
  const server = await serve({ json: { next: 'a&c' } }, { json: { next: null } })
  const { items } = await drain(pages(server.api, new List({ query: { size: 2 } }), byNext))
  expect(items).toEqual([{ next: 'a&c' }, { next: null }])
  expect(await urls(server)).toEqual(['/items?size=2', '/items?size=2&cursor=a%26c'])
})

test.each([
  ['a body', { method: 'POST', body: typed() }, { body: { q: 1 } }, {}, { body: '{"q":1,"cursor":0}' }],
  [
    'a body beside a query',
    { method: 'POST', body: typed(), query: typed() },
    { body: {} },
    { in: 'body' },
    { body: '{"cursor":0}' },
  ],
  ['a placeholder', { headers: { 'x-cursor': '{cursor?}' } }, {}, {}, { headers: { 'x-cursor': '0' } }],
])('a cursor of 0 goes into %s', async (_, statics, input, options, sent) => {
  const server = await serve({ json: { next: 0 } }, { json: { next: '' } })
  const next = byCursor('cursor', (reply) => reply.next, options)
  await drain(pages(server.api, request({ ...statics, response: typed() }, input), next))
  expect(await server.received()).toMatchObject([{}, sent])
})

test('a page is fetched only when asked for, and each loop starts again', async () => {
  const server = await serve({ json: 1 })
  const all = pages(
    server.api,
    new List({ query: { page: 1 } }),
    (_, { input }) => new List({ query: { page: input.query.page + 1 } }),
  )
  const iterator = all[Symbol.asyncIterator]()
  expect(await server.count()).toBe(0)
  await iterator.next()
  await iterator.next()
  await all[Symbol.asyncIterator]().next()
  expect(await urls(server)).toEqual(['/items?page=1', '/items?page=2', '/items?page=1'])
})

test('relative links are followed as written, with auth and the settings', async () => {
  const server = await serve(
    linking(1, '<?page=9>; rel=last, <?page=2&ids=1,2>; title="a, <b>; rel=prev"; rel="alternate NEXT"'),
    linking(2, '<more/{3}#top>;rel=next'),
    linking(3, '<?page=1>; rel=first'),
  )
  const all = pages(server.api.with({ auth: bearer('t') }), new List({ query: { size: 1 } }), byLink(), {
    headers: { a: '1' },
  })
  expect(await drain(all)).toEqual({ items: [1, 2, 3] })
  expect(await urls(server)).toEqual(['/items?size=1', '/items?page=2&ids=1,2', '/more/%7B3%7D'])
  expect((await server.last()).headers).toMatchObject({ authorization: 'Bearer t', a: '1' })
})

test('a link to another origin is refused, also after a redirect to it', async () => {
  const other = await serve(linking(1, '<?page=2>; rel=next'))
  const away = other.urlOn('other')
  for (const reply of [linking(1, `<${away}>; rel=next`), { status: 302, headers: { location: away } }]) {
    const { items, error } = await drain(pages((await serve(reply)).api, new List(), byLink()))
    expect(items).toEqual([1])
    expect(error).toMatchObject({ kind: 'request', message: expect.stringContaining('another origin') })
  }
  expect(await other.count()).toBe(1)
})

test.each([
  ['link', [linking(1, '<?page=2>; rel=next'), linking(2, '<items>; rel=next')], byLink()],
  ['cursor', [{ json: { next: 'a' } }], byNext],
  ['request', [{ json: 1 }], () => new List({ query: { page: 2 } })],
])('a repeated %s is an error before it is sent', async (_, replies, next) => {
  const server = await serve(...replies)
  const { items, error } = await drain(pages(server.api, new List(), next))
  expect([items.length, await server.count()]).toEqual([2, 2])
  expect(error.message).toContain('already fetched')
})

test('a failed page, an outsider and a wrong next are errors', async () => {
  const server = await serve({ json: { next: 'a' } }, { status: 500 }, { json: 1 })
  expect((await drain(pages(server.api, new List(), byNext))).error.status).toBe(500)
  const api = requestGroup({ baseUrl: server.url }, [List])
  expect((await drain(pages(api, new List(), () => request()))).error.message).toContain('not in this group')
  expect((await drain(pages(api, new List(), () => 2))).error.message).toContain('must return a request')
})

test('the next link is found among any others', () => {
  const target = fc.webUrl({ withQueryParameters: true })
  const title = fc.string().map((value) => `"${value.replace(/["\\]/g, '\\$&')}"`)
  const decoy = fc.tuple(
    target,
    title,
    fc.constantFrom('rel=prev', 'rel="next-archive"', 'rel=last; rel=next', 'rel=next; anchor="#a"'),
  )
  const write = ([url, text, rel]) => `<${url}>; title=${text}; ${rel}`
  fc.assert(
    fc.property(fc.array(decoy), target, title, fc.array(decoy), (before, wanted, text, after) => {
      const header = [...before, [wanted, text, 'REL = "next"'], ...after].map(write).join(', ')
      expect(nextLink(header, 'http://api.test/')).toBe(wanted)
    }),
    seeded,
  )
})

test('a key that a link echoes is sent once, and is in no error', async () => {
  const server = await serve({ json: 1, headers: { link: '<?page=2&k=hush>; rel=next' } }, { status: 500 })
  const api = server.api.with({ auth: apiKey('k', 'hush', { in: 'query' }) })
  const { error } = await drain(pages(api, request({ response: typed() }), byLink()))
  expect([(await server.last()).url, error.url]).toEqual(['/?page=2&k=hush', `${server.url}/?page=2`])
})

test('byUrl follows the URL in the body, by the rules of byLink', async () => {
  const next = byUrl((reply) => reply.next)
  const server = await serve(
    { json: { next: '?page=2' } },
    { json: { next: null } },
    { json: { next: 'http://other.test/' } },
  )
  expect((await drain(pages(server.api, new List(), next))).items).toHaveLength(2)
  expect((await drain(pages(server.api, new List(), next))).error.message).toContain('another origin')
  expect((await server.received()).map(({ url }) => url)).toEqual(['/items', '/items?page=2', '/items'])
})
