// One thing is one record, and what the classes cannot say is said in rules.
import { requestGroup } from 'request-group'
import { mock, mockFetch } from 'request-group/mock'
import { mockFromSchemas } from 'request-group/mock/generate'
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { endpoint } from '../../../../../e2e/support/index.ts'

const User = z.object({ id: z.int(), name: z.string(), email: z.email(), teamId: z.int() })
const Post = z.object({
  id: z.int(),
  title: z.string().max(12),
  authorId: z.int(),
  author: User.pick({ id: true, name: true }),
  tagIds: z.array(z.int()),
  plays: z.int(),
  done: z.boolean(),
  state: z.enum(['draft', 'live']).default('live'),
  createdAt: z.iso.datetime(),
  deletedAt: z.iso.datetime().nullable(),
})
const Draft = z.object({ title: z.string(), authorId: z.int().optional() })
const Settings = z.object({ theme: z.string(), size: z.int() })
const Comment = z.object({ id: z.int(), text: z.string() })
const Problem = z.object({ detail: z.string() })
const Credentials = z.object({ email: z.string(), password: z.string() })

const on = (route, response, body, errors) =>
  endpoint({ method: route.split(' ')[0], path: route.split(' ')[1], response, body, errors })
const app = {
  Me: on('GET /me', User, undefined, { 401: Problem }),
  EditMe: on('PATCH /me', User, User.extend({ password: z.string() }).partial()),
  LogIn: on('POST /login', z.object({ access_token: z.string(), token_type: z.string() }), Credentials),
  Register: on(
    'POST /register',
    z.object({ token: z.string(), user: User }),
    Credentials.extend({ name: z.string() }),
  ),
  LogOut: on('POST /logout'),
  Users: on('GET /users', z.array(User)),
  GetUser: on('GET /users/{id}', User),
  Tags: on('GET /tags', z.array(z.object({ id: z.int(), label: z.string() }))),
  Posts: on('GET /posts', z.array(Post)),
  Add: on('POST /posts', Post, Draft, { 422: Problem }),
  Get: on('GET /posts/{id}', Post),
  Edit: on('PATCH /posts/{id}', Post, Draft.partial()),
  Drop: on('DELETE /posts/{id}'),
  Top: on('GET /posts/top', z.array(Post)),
  Feed: on('GET /feed', z.object({ items: z.array(Post) })),
  Shelf: on('GET /shelves', z.array(Post.pick({ id: true, title: true }))),
  Star: on('POST /posts/{id}/star', Post),
  Unstar: on('DELETE /posts/{id}/star', Post),
  PostsOf: on('GET /users/{id}/posts', z.array(Post)),
  Comments: on('GET /posts/{id}/comments', z.array(Comment)),
  Say: on('POST /posts/{id}/comments', Comment, Comment.pick({ text: true })),
  Unsay: on('DELETE /comments/{id}'),
  GetSettings: on('GET /settings', Settings),
  SetSettings: on('PATCH /settings', Settings, Settings.partial()),
}
const groupOf = (classes) => requestGroup({ baseUrl: 'http://a.test' }, classes)
const group = groupOf(Object.values(app))
const session = { me: app.Me, signIn: app.LogIn, signUp: app.Register, signOut: app.LogOut, open: [app.Tags] }
const start = ['ada', 'bob'].map((name) => ({ name, email: `${name}@example.com`, password: `${name}!` }))

/** Gives the body of a good reply, and else the status. */
function callerOf(handlers, headers = {}) {
  return async (route, sent) => {
    const [method, path] = route.split(' ')
    const init = {
      method,
      body: sent && JSON.stringify(sent),
      headers: { 'content-type': 'application/json', ...headers },
    }
    const response = await mockFetch(handlers)(`http://a.test${path}`, init)
    return response.ok && response.status !== 204 ? response.json() : response.status
  }
}

async function signIn(handlers, name, password = `${name}!`) {
  const reply = await callerOf(handlers)('POST /login', { email: `${name}@example.com`, password })
  return reply.access_token ? callerOf(handlers, { authorization: `Bearer ${reply.access_token}` }) : reply
}

function withUsers(options) {
  const handlers = mockFromSchemas(group, { stateful: true, session, ...options })
  handlers.configure(app.Me, { start, unique: ['email'] })
  return handlers
}

let warn
beforeEach(() => {
  warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  return () => warn.mockRestore()
})

describe('without a session', () => {
  let handlers, call
  beforeEach(() => void (call = callerOf((handlers = mockFromSchemas(group, { stateful: true })))))

  test('a new item is new, and points at stored items', async () => {
    const post = await call('POST /posts', { title: 'Hi', authorId: 2 })
    const { id, name } = await call('GET /users/2')
    expect(post).toMatchObject({
      author: { id, name },
      plays: 0,
      done: false,
      state: 'live',
      tagIds: [],
      deletedAt: null,
    })
    expect(Date.now() - Date.parse(post.createdAt)).toBeLessThan(60_000)
    for (const { authorId, author, tagIds } of await call('GET /posts')) {
      expect(await call(`GET /users/${authorId}`)).toMatchObject(author)
      expect([1, 2, 3]).toEqual(expect.arrayContaining(tagIds))
    }
    expect(warn).not.toHaveBeenCalled()
  })

  test('an object follows its id, and the item that it stands for', async () => {
    expect((await call('PATCH /posts/1', { authorId: 3 })).author.id).toBe(3)
    handlers.items(app.Users)[2].name = 'Renamed'
    expect((await call('GET /users/3/posts')).map(({ id, author }) => [id, author.name])).toEqual([
      [1, 'Renamed'],
      [3, 'Renamed'],
    ])
  })

  test('other lists and actions have the stored item', async () => {
    const post = await call('POST /posts', { title: 'Hi' })
    const [top, feed] = [await call('GET /posts/top'), await call('GET /feed')]
    const acted = [await call(`POST /posts/${post.id}/star`), await call(`DELETE /posts/${post.id}/star`)]
    expect([top.at(-1), feed.items.at(-1), ...acted]).toEqual([post, post, post, post])
    expect(await call('POST /posts/99/star')).toBe(404)
    expect(await call('GET /shelves')).toHaveLength(3)
    handlers.configure(app.Posts, { same: [app.Shelf] })
    expect(await call('GET /shelves')).toHaveLength(4)
    expect(handlers.resources.filter(({ same }) => same === '/posts').map(({ path }) => path)).toEqual([
      '/posts/top',
      '/feed',
      '/shelves',
      '/posts/{id}/star',
      '/posts/{id}/star',
      '/users/{id}/posts',
    ])
  })

  test('a nested item is deleted by its flat route, in a list that a test holds', async () => {
    const held = handlers.items(app.Comments, { id: 1 })
    held.splice(0, Infinity, { id: 50, text: 'Mine' })
    const said = await call('POST /posts/1/comments', { text: 'Hi' })
    expect([await call('DELETE /comments/50'), await call('GET /posts/1/comments'), held]).toEqual([
      204,
      [said],
      [said],
    ])
    expect(await call('GET /posts/2/comments')).toHaveLength(3)
    await call('DELETE /posts/1')
    expect(await call(`DELETE /comments/${said.id}`)).toBe(404)
  })

  test('a path with no id has one record, which starts as the reply without state', async () => {
    const before = await callerOf(mockFromSchemas(group))('GET /settings')
    await call('PATCH /settings', { theme: 'dark' })
    expect(await call('GET /settings')).toEqual({ ...before, theme: 'dark' })
  })

  test('a value that the reply refuses is kept and named, and a bad body gets the class’s 422', async () => {
    const { id } = await call('POST /posts', { title: 'Much too long a title' })
    expect(handlers.items(app.Posts).at(-1)).toMatchObject({ id, title: 'Much too long a title' })
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/POST \/posts refuses.*"title"/)]])
    expect([await call('POST /posts', {}), await call('PATCH /posts/1', { title: 1 })]).toEqual([422, 400])
  })

  test('a JSON:API patch keeps the other attributes, and a list of anything has the items', async () => {
    const attributes = z.object({ title: z.string(), note: z.string().optional() })
    const one = z.object({ data: z.object({ id: z.string(), type: z.literal('books'), attributes }) })
    const change = z.object({
      data: z.object({ type: z.literal('books'), attributes: attributes.partial() }),
    })
    const books = [
      on('GET /books/{id}', one),
      on('PATCH /books/{id}', one, change),
      on('GET /books', z.array(z.unknown())),
    ]
    call = callerOf(mockFromSchemas(groupOf(books), { stateful: true }))
    const { data } = await call('GET /books/1')
    await call('PATCH /books/1', { data: { type: 'books', attributes: { title: 'New' } } })
    expect((await call('GET /books'))[0]).toEqual({
      ...data,
      attributes: { ...data.attributes, title: 'New' },
    })
  })
})

describe('a session', () => {
  test('signs in, up and out, and never shows a password', async () => {
    const handlers = withUsers()
    const nobody = callerOf(handlers)
    expect([
      await nobody('GET /me'),
      await nobody('POST /posts', {}),
      await signIn(handlers, 'ada', 'no'),
    ]).toEqual([401, 401, 401])
    expect(await nobody('GET /tags')).toHaveLength(3)

    const ada = await signIn(handlers, 'ada')
    await ada('PATCH /me', { name: 'Ada L', password: 'new' })
    expect(await ada('GET /users/1')).toEqual({
      id: 1,
      name: 'Ada L',
      email: 'ada@example.com',
      teamId: expect.any(Number),
    })
    expect([await signIn(handlers, 'ada'), await signIn(handlers, 'ada', 'new')]).toEqual([
      401,
      expect.any(Function),
    ])

    const cy = { name: 'cy', email: 'cy@example.com', password: 'cy!' }
    const { token, user } = await nobody('POST /register', cy)
    expect(await callerOf(handlers, { authorization: `Token ${token}` })('GET /me')).toEqual(user)
    expect(await nobody('POST /register', cy)).toBe(409)
    expect(JSON.stringify(handlers.items(app.Me))).not.toMatch(/password|!/)

    await ada('POST /logout')
    const again = await signIn(handlers, 'cy')
    expect([await ada('GET /me'), await again('GET /me')]).toEqual([401, user])
    handlers.reset()
    expect([await again('GET /me'), handlers.items(app.Users).length]).toEqual([401, 2])
  })

  test('rules say who owns, sees and changes, and a refusal changes nothing', async () => {
    const handlers = withUsers({
      mocks: [mock(group, app.Shelf, ({ request }) => [{ id: 1, title: handlers.userOf(request).name }])],
    })
    handlers.configure(app.Posts, {
      start: [],
      unique: ['title'],
      onCreate: ({ user }) => ({ authorId: user.id }),
      visible: (post, { user }) => post.title !== 'Secret' || post.authorId === user.id,
      mayChange: (post, { user }) => post.authorId === user.id,
    })
    const [ada, bob] = [await signIn(handlers, 'ada'), await signIn(handlers, 'bob')]
    const posts = [
      await bob('POST /posts', { title: 'Open', authorId: 1 }),
      await bob('POST /posts', { title: 'Secret' }),
    ]
    expect(posts[0].author).toEqual({ id: 2, name: 'bob' })
    expect([await ada('GET /posts/top'), await ada('GET /posts/2'), await ada('GET /shelves')]).toEqual([
      [posts[0]],
      404,
      [{ id: 1, title: 'ada' }],
    ])
    const refused = [
      ada('PATCH /posts/1', { title: 'Mine' }),
      ada('DELETE /posts/1'),
      bob('PATCH /posts/2', { title: 'Open' }),
    ]
    expect([await Promise.all(refused), await bob('GET /posts')]).toEqual([[403, 403, 409], posts])

    handlers.configure(app.Posts, { onCreate: ({ user }) => user.no.such })
    await expect(bob('POST /posts', { title: 'New' })).rejects.toThrow('the rule onCreate of /posts threw')
    expect(await bob('GET /posts')).toEqual(posts)
  })

  test.each([
    [on('GET /me', User.omit({ id: true })), app.LogIn, 'session.me, GET /me, gives a user with no id'],
    [
      app.Me,
      on('POST /login', undefined, Credentials.omit({ password: true })),
      'session.signIn, POST /login, has no password',
    ],
    [app.Me, undefined, 'signIn must be a class of the group'],
  ])('that cannot be worked out says which class lacks what (%#)', (me, logIn, message) => {
    const options = { stateful: true, session: { me, signIn: logIn } }
    expect(() => mockFromSchemas(groupOf([me, logIn].filter(Boolean)), options)).toThrow(message)
  })

  test('a bad rule is refused by name', () => {
    expect(() => withUsers().configure(app.Me, { start: [{ email: 'no' }] })).toThrow(
      'start.0.email of /users fails',
    )
    expect(() => withUsers().configure(app.Me, { unique: ['mail'] })).toThrow('unique has "mail"')
    expect(() => withUsers().configure(app.Me, { same: [app.LogOut] })).toThrow(
      'POST /logout cannot have the items of /users',
    )
  })
})

describe('persist', () => {
  const KEY = 'request-group:mock:shop'
  let stored
  beforeEach(() => {
    stored = new Map()
    const storage = {
      getItem: (key) => stored.get(key) ?? null,
      setItem: (key, text) => stored.set(key, text),
      removeItem: (key) => stored.delete(key),
    }
    vi.stubGlobal('localStorage', storage)
    return () => vi.unstubAllGlobals()
  })
  const tab = () => withUsers({ persist: 'shop' })

  test('a second tab has the first one’s items, passwords and nesting, and the first hears of its changes', async () => {
    const first = await signIn(tab(), 'ada')
    const post = await first('POST /posts', { title: 'Kept' })
    const comment = await first(`POST /posts/${post.id}/comments`, { text: 'Hi' })
    await first('PATCH /me', { password: 'new' })
    const second = await signIn(tab(), 'ada', 'new')
    expect([await second(`GET /posts/${post.id}`), await second(`GET /posts/${post.id}/comments`)]).toEqual([
      post,
      [comment],
    ])
    await second(`DELETE /posts/${post.id}`)
    expect([await first(`GET /posts/${post.id}`), warn.mock.calls]).toEqual([404, []])
  })

  test.each([
    ['cut', (text) => text.slice(0, 99), 'it is cut'],
    ['foreign', () => '{"theme":"dark"}', 'not the state of a mock backend'],
    ['of a later version', (text) => text.replace('"version":1', '"version":2'), 'of version 2'],
    [
      'of other schemas',
      (text) => text.replaceAll(/"schema":\d+/g, '"schema":1').replace('"title":"Kept"', '"title":{}'),
      '"title" in an item of /posts',
    ],
  ])('state that is %s is set aside with a warning', async (_, damage, reason) => {
    await (
      await signIn(tab(), 'ada')
    )('POST /posts', { title: 'Kept' })
    const damaged = damage(stored.get(KEY))
    stored.set(KEY, damaged)
    expect(await (await signIn(tab(), 'ada'))('GET /posts')).toHaveLength(3)
    expect([warn.mock.calls, stored.get(`${KEY}:set-aside`)]).toEqual([
      [[expect.stringContaining(reason)]],
      damaged,
    ])
  })

  test('state that is too large gives one warning, and lasts in memory', async () => {
    const ada = await signIn(tab(), 'ada')
    const setItem = vi.spyOn(localStorage, 'setItem').mockImplementation(() => {
      throw new DOMException('full', 'QuotaExceededError')
    })
    onTestFinished(() => setItem.mockRestore())
    await ada('POST /posts', { title: 'Kept' })
    expect([(await ada('GET /posts')).length, warn.mock.calls]).toEqual([
      4,
      [[expect.stringContaining('too large')]],
    ])
  })
})
