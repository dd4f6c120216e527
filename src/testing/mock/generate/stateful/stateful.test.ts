import fc from 'fast-check'
import { byCursor, byLink, byStatus, byUrl, encoded, pages, requestGroup, withHeaders } from 'request-group'
import { mock, mockFetch } from 'request-group/mock'
import { fake, mockFromSchemas } from 'request-group/mock/generate'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { play, posts, postsOn, steps, through } from '../../../../../e2e/support/crud-model.ts'
import { drain, endpoint, failure, seeded } from '../../../../../e2e/support/index.ts'

function backendOf(classes, mocksFor = () => []) {
  const group = requestGroup({ baseUrl: 'http://a.test' }, classes)
  const handlers = mockFromSchemas(group, { stateful: true, mocks: mocksFor(group) })
  const fetch = mockFetch(handlers)
  return { handlers, fetch, api: group.with({ fetch }) }
}

function plainMap() {
  const items = new Map()
  let last = 0
  return (role, { params: { id } = {}, body, query }) => {
    if (role === 'create') return items.set(++last, { ...body, id: last }).get(last)
    if (role === 'list') {
      const { tag, _page: page, _limit: size = page ? 10 : 1000 } = query
      const found = [...items.values()].filter((item) => !tag || item.tag === tag)
      return found.slice(((page ?? 1) - 1) * size).slice(0, size)
    }
    if (!items.has(id)) return 404
    if (role === 'delete') return void items.delete(id)
    return items.set(id, { ...(role !== 'replace' && items.get(id)), ...body, id }).get(id)
  }
}

test('random writes and reads agree with a plain Map', async () => {
  const api = postsOn('http://a.test')
  const handlers = mockFromSchemas(api, { stateful: true })
  const property = fc.asyncProperty(fc.array(steps, { maxLength: 25, size: 'max' }), async (sequence) => {
    handlers.reset()
    handlers.items(posts.list).length = 0
    expect(await play(sequence, through(api.with({ fetch: mockFetch(handlers) })))).toEqual(
      await play(sequence, plainMap()),
    )
  })
  await fc.assert(property, { ...seeded, numRuns: 40 })
})

const moment = z.codec(z.iso.datetime(), z.date(), {
  decode: (text) => new Date(text),
  encode: (date) => date.toISOString(),
})
const User = z.object({ uuid: z.uuid(), name: z.string().min(2), joined: moment })
const one = encoded(z.object({ data: User }))
const errors = { 404: z.object({ message: z.string() }) }
const Page = z.object({
  items: z.array(User.pick({ uuid: true, name: true })),
  meta: z.object({
    total: z.int(),
    next: z.url().nullable(),
    nextCursor: z.string().optional(),
    hasMore: z.boolean(),
  }),
})
const Comment = z.object({ id: z.int(), userId: z.string(), text: z.string() })
const app = {
  List: endpoint({
    path: '/users',
    query: z.object({ limit: z.int(), cursor: z.string(), name: z.string(), sort: z.string() }).partial(),
    response: withHeaders(Page),
  }),
  Create: endpoint({
    method: 'POST',
    path: '/users/',
    body: z.object({ name: User.shape.name, password: z.string() }),
    response: byStatus({ 201: one }),
  }),
  Read: endpoint({ path: '/users/{userId}', response: one, errors }),
  Replace: endpoint({
    method: 'PUT',
    path: '/users/{id}',
    body: z.object({ data: User.pick({ name: true }) }),
    response: one,
  }),
  Delete: endpoint({ method: 'DELETE', path: '/users/{id}' }),
  Comments: endpoint({ path: '/users/{userId}/comments', response: z.array(Comment) }),
  Say: endpoint({
    method: 'POST',
    path: '/users/{id}/comments',
    body: Comment.pick({ text: true }),
    response: Comment,
  }),
  SignIn: endpoint({ method: 'POST', path: '/session', response: z.object({ token: z.string() }) }),
}
const { List, Create, Read, Replace, Delete, Comments, Say } = app

test('an item in an envelope keeps what the server owns, and its comments go with it', async () => {
  const { api, handlers } = backendOf(Object.values(app))
  const { data } = (await api.send(new Create({ body: { name: 'Ada', password: 'hush' } }))).body
  const [id, userId] = [data.uuid, data.uuid]
  expect(handlers.items(Read).at(-1)).toEqual({ uuid: id, name: 'Ada', joined: expect.any(Date) })
  await api.send(new Replace({ params: { id }, body: { data: { name: 'Bo' } } }))
  expect(await api.send(new Read({ params: { userId } }))).toEqual({ data: { ...data, name: 'Bo' } })

  const said = await api.send(new Say({ params: { id }, body: { text: 'Hi' } }))
  expect(await api.send(new Comments({ params: { userId } }))).toEqual([{ id: said.id, userId, text: 'Hi' }])
  expect(await api.send(new Comments({ params: { userId: 'other' } }))).toHaveLength(3)
  await api.send(new Delete({ params: { id } }))
  expect(handlers.items(Comments, { userId })).toEqual([])
  expect(await failure(api.send(new Read({ params: { userId } })))).toMatchObject({
    kind: 'api',
    status: 404,
  })
})

test('a list is filtered and paged, with true totals, and a test can fill it', async () => {
  const { api, handlers } = backendOf(Object.values(app))
  const users = Array.from({ length: 5 }, (_, seed) => fake(Page, {}, { seed }).items[0])
  handlers.items(List).splice(0, Infinity, ...users)
  const first = new List({ query: { limit: 2, sort: 'ignored' } })
  for (const next of [
    byLink(),
    byUrl(({ body }) => body.meta.next),
    byCursor('cursor', ({ body }) => body.meta.nextCursor),
  ]) {
    const { items } = await drain(pages(api, first, next))
    expect(items.flatMap(({ body }) => body.items)).toEqual(users)
    expect(items.map(({ body }) => [body.meta.total, body.meta.hasMore])).toEqual([
      [5, true],
      [5, true],
      [5, false],
    ])
  }
  expect((await api.send(new List({ query: { name: 'Nobody' } }))).body).toMatchObject({
    items: [],
    meta: { total: 0 },
  })
  const read = () => api.send(new Read({ params: { userId: users[4].uuid } }))
  expect(await read()).toEqual(await read())
})

test('a bad body changes nothing, reset starts again, and a mock comes first', async () => {
  const { api, fetch, handlers } = backendOf(Object.values(app), (group) => [mock(group, Delete, undefined)])
  const users = handlers.items(List)
  const start = structuredClone(users)
  expect((await fetch('http://a.test/users/', { method: 'POST', body: '{"name":"A"}' })).status).toBe(400)
  await api.send(new Delete({ params: { id: start[0].uuid } }))
  expect(users).toEqual(start)
  users.pop()
  handlers.reset()
  expect(users).toEqual(start)
})

test('a name may be the id, which is not given twice', async () => {
  const Label = z.object({ id: z.int(), name: z.string() })
  const Add = endpoint({ method: 'POST', path: '/labels', body: Label.pick({ name: true }), response: Label })
  const Get = endpoint({ path: '/labels/{label_name}', response: Label })
  const { api } = backendOf([Add, Get])
  const label = await api.send(new Add({ body: { name: 'a b/é' } }))
  expect(await api.send(new Get({ params: { label_name: 'a b/é' } }))).toEqual(label)
  expect((await failure(api.send(new Add({ body: { name: 'a b/é' } })))).status).toBe(409)
})

test('every decision shows', () => {
  const { handlers } = backendOf(Object.values(app))
  expect(handlers.resources).toMatchObject([
    {
      path: '/users',
      id: 'uuid',
      classes: { list: List, create: Create, read: Read, replace: Replace, delete: Delete },
    },
    { path: '/users/{userId}/comments', id: 'id', classes: { list: Comments, create: Say } },
  ])
  expect(handlers.stateless).toEqual([
    { endpoint: 'POST /session', reason: expect.stringContaining('no list') },
  ])
  expect(() => handlers.items(app.SignIn)).toThrow('has no state, because')
  expect(() => handlers.items(Comments)).toThrow('pass { userId }')
})

test.each([
  ['messages', z.object({ id: z.int(), body_text: z.string() }), (item) => item],
  ['things', z.record(z.string(), z.unknown()), (item) => item],
  ['rows', z.object({ id: z.int(), body_text: z.string() }), (item) => z.array(item)],
])('/%s is a resource, though its shapes are unusual', async (name, item, around) => {
  const Add = endpoint({
    method: 'POST',
    path: `/${name}`,
    body: z.object({ BodyText: z.string() }),
    response: around(item),
  })
  const Get = endpoint({ path: `/${name}/{id}`, response: around(item) })
  const All = endpoint({ path: `/${name}`, response: z.object({ [name]: z.array(item) }) })
  const { api } = backendOf([Add, Get, All])
  const [added] = [await api.send(new Add({ body: { BodyText: 'Hi' } }))].flat()
  expect(Object.values(added)).toContain('Hi')
  expect([await api.send(new Get({ params: { id: added.id } }))].flat()).toEqual([added])
  expect((await api.send(new All()))[name]).toContainEqual(added)
})

const Article = z.object({ id: z.int(), title: z.string() })
const Title = Article.pick({ title: true })

test.each([
  ['a number', z.int(), Title, (given) => given],
  ['text', z.string(), Title, Number],
  ['a number, for no body', z.int(), undefined, (given) => given],
  ['a number with headers', withHeaders(z.int()), Title, ({ body }) => body],
  ['a field of another name', z.object({ postId: z.int() }), Title, ({ postId }) => postId],
])('a create that gives only the id, as %s, gives that of the new item', async (_, response, body, idIn) => {
  const Add = endpoint({ method: 'POST', path: '/posts', body, response })
  const Get = endpoint({ path: '/posts/{id}', response: Article })
  const { api, handlers } = backendOf([Add, Get])
  const id = idIn(await api.send(body ? new Add({ body: { title: 'Hi' } }) : new Add()))
  expect(handlers.items(Get)).toHaveLength(4)
  expect(await api.send(new Get({ params: { id } }))).toEqual(handlers.items(Get)[3])
})

test("an item may sit two keys down, under the last word of its collection's name", async () => {
  const post = z.object({ post_id: z.int(), title: z.string() })
  const response = z.object({ status: z.literal('success'), data: z.object({ post }) })
  const Add = endpoint({ method: 'POST', path: '/blog-posts', body: Title, response })
  const Get = endpoint({ path: '/blog-posts/{id}', response })
  const { api, handlers } = backendOf([Add, Get])
  const added = await api.send(new Add({ body: { title: 'Hi' } }))
  expect(handlers.items(Get).at(-1)).toEqual({ post_id: added.data.post.post_id, title: 'Hi' })
  expect(await api.send(new Get({ params: { id: added.data.post.post_id } }))).toEqual(added)
})
