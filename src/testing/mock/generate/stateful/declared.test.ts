// What a user can tell the backend, also about classes whose names say nothing.
import { blob, multipart } from 'request-group'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { failure } from '../../../../../e2e/support/index.ts'
import {
  classesOf,
  expectWarning,
  idsOf,
  stubStorage,
  trial,
} from '../../../../../e2e/fixtures/backend-trial.ts'

const Tag = z.object({ id: z.int(), label: z.string() })
const User = z.object({ id: z.int(), name: z.string() })
const Post = z.object({ id: z.int(), title: z.string(), stars: z.int(), note: z.string().optional() })
const Draft = z.object({ title: z.string(), note: z.string().optional() })
const at = (id, childId) => ({ params: { id, ...(childId && { childId }) } })
const titlesOf = (posts) => posts.map(({ title }) => title)
const start = ['a', 'b', 'c'].map((title, stars) => ({ title, stars, note: 'old' }))

const query = z
  .object({ popular: z.boolean(), over: z.int(), include: z.string(), trace: z.string() })
  .partial()
const blog = classesOf({
  List: ['GET /posts', z.array(Post), undefined, { query }],
  Add: [
    'POST /posts',
    Post,
    Draft.extend({ captcha: z.string().optional(), heading: z.string().optional() }),
  ],
  Get: ['GET /posts/{id}', Post],
  Edit: ['PATCH /posts/{id}', Post, Draft.partial()],
  Star: ['POST /posts/{id}/star', Post, z.object({ by: z.int() })],
  Tags: ['GET /tags', z.array(Tag)],
})

function blogWith(routes = {}, options) {
  const classes = { ...blog, ...classesOf(routes) }
  const backend = trial(classes, options)
  backend.handlers.configure(blog.List, { start })
  return { ...backend, classes, configure: (name, rules) => backend.handlers.configure(classes[name], rules) }
}

describe('role and of, on a route that says nothing', () => {
  function declared(role, route, rules) {
    const backend = blogWith({ Odd: route })
    backend.configure('Odd', { role, of: blog.List, ...rules })
    return backend
  }

  test('list', async () => {
    const Found = z.object({ data: z.object({ rows: z.array(Post), pinned: z.array(Post) }) })
    const { call, warnings } = declared('list', ['POST /rpc/fetch', Found], { at: 'data.rows' })
    await call.Add({ body: { title: 'd' } })
    expect([titlesOf((await call.Odd()).data.rows), warnings]).toEqual([['a', 'b', 'c', 'd'], []])
  })

  test('create', async () => {
    const { call, warnings } = declared('create', ['PUT /rpc/compose', Post, Draft])
    const made = await call.Odd({ body: { title: 'd' } })
    expect([await call.Get(at(4)), warnings]).toEqual([{ ...made, title: 'd' }, []])
  })

  test('read', async () => {
    const Found = z.object({ hit: Post, next: Post })
    const { call, warnings } = declared('read', ['POST /rpc/peek/{id}', Found], { at: 'hit' })
    expect([(await call.Odd(at(2))).hit, await call.Odd(at(9)), warnings]).toEqual([
      await call.Get(at(2)),
      404,
      [],
    ])
  })

  test.each([
    ['replace', undefined],
    ['patch', 'old'],
  ])('%s', async (role, note) => {
    const { call, warnings } = declared(role, ['POST /rpc/save/{id}', Post, Draft])
    await call.Odd({ ...at(2), body: { title: 'new' } })
    expect([await call.Get(at(2)), warnings]).toEqual([{ id: 2, title: 'new', stars: 1, note }, []])
  })

  test.each([
    ['delete', 'POST /rpc/shred/{id}', at(2), ['a', 'c']],
    ['delete', 'POST /posts/{id}/shred', at(2), ['a', 'c']],
    ['clear', 'POST /rpc/purge', undefined, []],
  ])('%s by %s', async (role, route, input, left) => {
    const { call, warnings } = declared(role, [route])
    await call.Odd(input)
    expect([titlesOf(await call.List()), warnings]).toEqual([left, []])
  })

  test('action', async () => {
    const change = (post) => ({ stars: post.stars + 10 })
    const { call, warnings } = declared('action', ['POST /rpc/boost/{id}'], { change })
    await call.Odd(at(2))
    expect([(await call.Get(at(2))).stars, await call.Odd(at(9)), warnings]).toEqual([11, 404, []])
  })

  test('attach and detach', async () => {
    const { call, configure, classes, warnings } = blogWith({
      Under: ['GET /posts/{id}/tags', z.array(Tag)],
      Stick: ['POST /posts/{id}/stick/{childId}'],
      Peel: ['POST /posts/{id}/peel/{childId}'],
    })
    configure('Stick', { role: 'attach', of: classes.Under })
    configure('Peel', { role: 'detach', of: classes.Under })
    const { id } = await call.Add({ body: { title: 'd' } })
    for (const tag of [2, 3, 3]) await call.Stick(at(id, tag))
    await call.Peel(at(id, 2))
    expect([idsOf(await call.Under(at(id))), idsOf(await call.Tags()), warnings]).toEqual([
      [3],
      [1, 2, 3],
      [],
    ])
  })

  test('download, also after a reload', async () => {
    const { persist } = stubStorage()
    const routes = {
      Docs: ['GET /docs', z.array(User)],
      Upload: ['POST /docs', User, multipart(z.object({ file: z.file() }))],
      Odd: ['POST /rpc/bytes/{id}', blob()],
    }
    const open = () => {
      const { call, configure, classes } = blogWith(routes, { persist })
      configure('Odd', { role: 'download', of: classes.Docs })
      return call
    }
    const call = open()
    const { id } = await call.Upload({ body: { file: new File(['a;é'], 'a.csv', { type: 'text/csv' }) } })
    for (const tab of [call, open()]) {
      const got = await tab.Odd(at(id))
      expect([await got.text(), got.type, await tab.Odd(at(99))]).toEqual(['a;é', 'text/csv', 404])
    }
  })
})

describe('a role beats the guess', () => {
  test('false takes the state away, and gives no warning', async () => {
    const { call, configure, warnings } = blogWith()
    configure('Add', { role: false })
    await call.Add({ body: { title: 'd' } })
    expect([titlesOf(await call.List()), warnings]).toEqual([['a', 'b', 'c'], []])
  })

  test('a DELETE may be an action', async () => {
    const { call, configure } = blogWith({ Drop: ['DELETE /posts/{id}'] })
    configure('Drop', { role: 'action', change: () => ({ note: 'archived' }) })
    await call.Drop(at(1))
    expect(await call.Get(at(1))).toMatchObject({ title: 'a', note: 'archived' })
  })

  test('a delete under a parent may destroy what others share', async () => {
    const { call, configure } = blogWith({
      Under: ['GET /posts/{id}/tags', z.array(Tag)],
      One: ['GET /tags/{id}', Tag],
      Drop: ['DELETE /posts/{id}/tags/{childId}'],
    })
    configure('Drop', { role: 'delete' })
    const [{ id }] = await call.Under(at(1))
    await call.Drop(at(1, id))
    expect(idsOf(await call.Tags())).not.toContain(id)
  })

  test('and keeps the items that calls have made before it', async () => {
    const { call, configure } = blogWith({ Odd: ['POST /rpc/shred/{id}'] })
    await call.Add({ body: { title: 'd' } })
    configure('Odd', { role: 'delete', of: blog.List })
    await call.Odd(at(1))
    expect(titlesOf(await call.List())).toEqual(['b', 'c', 'd'])
  })
})

test('at picks the list of a reply that has two', async () => {
  const classes = classesOf({
    Inbox: ['GET /inbox', z.object({ folders: z.array(Tag), messages: z.array(Post) })],
  })
  const { call, handlers } = trial(classes)
  handlers.configure(classes.Inbox, { role: 'list', at: 'messages', start })
  expect(titlesOf((await call.Inbox()).messages)).toEqual(['a', 'b', 'c'])
  expect(titlesOf(handlers.items(classes.Inbox))).toEqual(['a', 'b', 'c'])
})

describe('sent', () => {
  test('turns the body of a create or a patch into fields', async () => {
    const { call, configure, warnings } = blogWith()
    configure('Add', { sent: ({ title, heading }) => ({ title: heading, note: title }) })
    configure('Edit', { sent: ({ title }) => ({ title: title.toUpperCase() }) })
    expect(await call.Add({ body: { title: 'x', heading: 'y' } })).toMatchObject({ title: 'y', note: 'x' })
    await call.Edit({ ...at(4), body: { title: 'z' } })
    expect([await call.Get(at(4)), warnings]).toMatchObject([{ title: 'Z', note: 'x' }, []])
  })

  test('a list makes several items, or none if one is refused', async () => {
    const { call, configure, warnings } = blogWith({
      Import: ['POST /import', z.array(Post), z.object({ csv: z.string() })],
    })
    configure('Import', {
      role: 'create',
      of: blog.List,
      sent: ({ csv }) => csv.split(',').map((title) => ({ title })),
    })
    configure('List', { unique: ['title'] })
    expect(titlesOf(await call.Import({ body: { csv: 'd,e' } }))).toEqual(['d', 'e'])
    for (const csv of ['f,a', 'g,g']) expect(await call.Import({ body: { csv } })).toBe(409)
    expect([titlesOf(await call.List()), warnings]).toEqual([['a', 'b', 'c', 'd', 'e'], []])
  })

  test('a create of which nothing lands stores nothing', async () => {
    const { call, classes, warnings } = blogWith({
      AddTag: ['POST /tags', Tag, z.object({ caption: z.string() })],
    })
    await call.AddTag({ body: { caption: 'x' } })
    expectWarning(warnings, classes.AddTag, 'caption')
    expect(await call.Tags()).toHaveLength(3)
  })
})

test('where and ignore add up, and a test gets the value as the query’s schema has it', async () => {
  const { call, configure, warnings } = blogWith()
  configure('List', { where: { popular: (post, wanted) => post.stars > 0 === wanted }, ignore: ['include'] })
  configure('List', { where: { over: (post, stars) => post.stars >= stars + 1 }, ignore: ['trace'] })
  const find = async (keys) => titlesOf(await call.List({ query: keys }))
  expect(await find({ include: 'x', trace: 'y' })).toEqual(['a', 'b', 'c'])
  expect(await find({ popular: false })).toEqual(['a'])
  expect(await find({ popular: true, over: 1 })).toEqual(['c'])
  expect(warnings).toEqual([])
})

test('where and ignore beat the guess for a key that names a field', async () => {
  const statics = { query: z.object({ title: z.string(), stars: z.int() }) }
  const { call, configure } = blogWith({ Top: ['GET /posts/top', z.array(Post), undefined, statics] })
  configure('Top', { where: { stars: (post, least) => post.stars >= least }, ignore: ['title'] })
  expect(titlesOf(await call.Top({ query: { title: 'a', stars: 1 } }))).toEqual(['b', 'c'])
})

test.each([
  ['List', { query: { include: 'x' } }, 'include'],
  ['Add', { body: { title: 'd', captcha: 'x' } }, 'captcha'],
  ['Star', { ...at(1), body: { by: 2 } }, 'by'],
])('%s warns once of what had no effect, and not after its line is pasted', async (name, input, field) => {
  const first = blogWith()
  for (let round = 0; round < 2; round++) await first.call[name](input)
  const line = expectWarning(first.warnings, blog[name], field)
  const second = blogWith()
  second.paste(line)
  expect([await second.call[name](input), second.warnings]).toEqual([expect.any(Object), []])
})

test('change gets the item, the user and what was sent', async () => {
  const session = classesOf({
    me: ['GET /me', User],
    signIn: [
      'POST /login',
      z.object({ token: z.string() }),
      z.object({ name: z.string(), password: z.string() }),
    ],
  })
  const { call, handlers, account, warnings } = trial({ ...blog, ...session }, { session })
  handlers.configure(session.me, { start: [{ name: 'ada' }] })
  handlers.configure(blog.List, { start })
  handlers.configure(blog.Star, {
    change: (post, { user, sent }) => ({ stars: post.stars + sent.by, note: user.name }),
  })
  account.token = (await call.signIn({ body: { name: 'ada', password: 'any' } })).token
  const starred = { id: 2, title: 'b', stars: 6, note: 'ada' }
  expect([await call.Star({ ...at(2), body: { by: 5 } }), await call.Get(at(2))]).toEqual([starred, starred])
  expect(warnings).toEqual([])
})

describe('links', () => {
  const Task = z.object({
    id: z.int(),
    boss: z.int(),
    helper: z.int().nullable(),
    marks: z.array(z.int()),
    tag: Tag,
  })
  const classes = classesOf({
    Tasks: ['GET /tasks', z.array(Task)],
    Add: ['POST /tasks', Task, Task.omit({ id: true }).partial()],
    Users: ['GET /users', z.array(User)],
    DropUser: ['DELETE /users/{id}'],
    Tags: ['GET /tags', z.array(Tag)],
    EditTag: ['PATCH /tags/{id}', Tag, Tag.partial()],
    DropTag: ['DELETE /tags/{id}'],
  })
  function linked(...rules) {
    const backend = trial(classes)
    const tasks = [1, 2].map((id) => ({ boss: id, helper: 3, marks: [1, 2], tag: { id: 3 } }))
    backend.handlers.configure(classes.Tasks, { start: tasks })
    for (const links of rules) backend.handlers.configure(classes.Tasks, { links })
    return backend
  }

  test('add up, and are cleared', async () => {
    const { call, warnings } = linked(
      { marks: classes.Tags },
      { helper: { to: classes.Users, onDelete: 'clear' } },
    )
    await call.DropTag(at(1))
    await call.DropUser(at(3))
    expect([(await call.Tasks())[0], warnings]).toMatchObject([{ helper: null, marks: [2] }, []])
  })

  test('generated items point at stored ones', async () => {
    const { call, handlers } = trial(classes)
    handlers.configure(classes.Tasks, { start: 20, links: { boss: classes.Users, marks: classes.Tags } })
    const targets = (await call.Tasks()).flatMap(({ boss, marks }) => [boss, ...marks])
    expect(new Set([1, 2, 3, ...targets]).size).toBe(3)
  })

  test('cascade deletes the items that point at it', async () => {
    const { call, warnings } = linked({ boss: { to: classes.Users, onDelete: 'cascade' } })
    await call.DropUser(at(1))
    expect([idsOf(await call.Tasks()), idsOf(await call.Users()), warnings]).toEqual([[2], [2, 3], []])
  })

  test('refuse gives 409, and changes nothing', async () => {
    const { call } = linked({ helper: classes.Users, boss: { to: classes.Users, onDelete: 'refuse' } })
    await call.Add({ body: { boss: 2, helper: 1 } })
    const before = [await call.Tasks(), await call.Users()]
    expect([await call.DropUser(at(1)), await call.Tasks(), await call.Users()]).toEqual([409, ...before])
    expect(await call.DropUser(at(3))).toBeUndefined()
  })

  test('one that cannot be cleared lets the delete through, with a warning', async () => {
    const { call, warnings } = linked({ boss: classes.Users })
    await call.DropUser(at(1))
    expect([idsOf(await call.Users()), idsOf(await call.Tasks())]).toEqual([
      [2, 3],
      [1, 2],
    ])
    expect(warnings).toEqual([expect.stringMatching(/links: \{ boss/)])
  })

  test.each([
    [{}, 'Later'],
    [{ tag: false }, 'Then'],
  ])('with %j an object shows the label %s', async (links, label) => {
    const { call } = linked(links)
    const tag = await call.EditTag({ ...at(1), body: { label: 'Then' } })
    await call.Add({ body: { tag } })
    await call.EditTag({ ...at(1), body: { label: 'Later' } })
    expect((await call.Tasks()).at(-1).tag).toEqual({ id: 1, label })
  })
})

test.each([0, 50])('start: %i generates so many, also after a reset', async (count) => {
  const { call, configure, handlers } = blogWith()
  configure('List', { start: count })
  const first = await call.List()
  await call.Add({ body: { title: 'd' } })
  handlers.reset()
  expect([new Set(idsOf(first)).size, await call.List()]).toEqual([count, first])
})

test('explain() has a row for each class, with its role, its resource and what decided', () => {
  const { handlers, configure, classes } = blogWith({ Odd: ['POST /rpc/purge'], Ping: ['POST /ping'] })
  configure('Odd', { role: 'clear', of: blog.List })
  const rows = handlers.explain().split('\n')
  const rowOf = (name) => rows.find((row) => new RegExp(`^\\W*${name}\\b`).test(row))
  expect(Object.keys(classes).filter((name) => !rowOf(name))).toEqual([])
  expect(rowOf('Odd')).toMatch(/clear.*\/posts.*declared/)
  expect(rowOf('Edit')).toMatch(/patch.*\/posts\s+\S/)
  expect(rowOf('Edit')).not.toContain('declared')
})

test.each([
  ['List', { role: 'index' }, 'role'],
  ['List', { rol: 'list' }, 'rol'],
  ['Ping', { role: 'delete' }, 'role'],
  ['Ping', { role: 'list', of: blog.List }, 'role'],
  ['Ping', { role: 'clear', of: classesOf({ Stranger: ['GET /strangers', z.array(Tag)] }).Stranger }, 'of'],
  ['Ping', { role: 'clear', of: 'posts' }, 'of'],
  ['Ping', { start: 3 }, 'start'],
  ['Get', { at: 'nowhere' }, 'at'],
  ['List', { at: 'data.rows' }, 'at'],
  ['Add', { sent: 'title' }, 'sent'],
  ['Get', { sent: (body) => body }, 'sent'],
  ['List', { where: { popular: true } }, 'where'],
  ['Add', { where: { popular: () => true } }, 'where'],
  ['List', { ignore: 'include' }, 'ignore'],
  ['List', { change: () => ({}) }, 'change'],
  ['List', { links: { nothing: blog.Tags } }, 'links'],
  ['List', { links: { stars: 'tags' } }, 'links'],
  ['List', { links: { stars: { to: blog.Tags, onDelete: 'explode' } } }, 'links'],
  ['List', { links: { stars: { to: blog.Tags, onDelete: 'clear' } } }, 'links'],
  ['List', { start: -1 }, 'start'],
  ['List', { start: 1.5 }, 'start'],
])('configure(%s, %j) fails, names the class and %s, and changes nothing', async (name, rules, rule) => {
  const { configure, call, handlers } = blogWith({ Ping: ['POST /ping'] })
  const before = handlers.explain()
  expect(() => configure(name, rules)).toThrow(new RegExp(`^(?=.*\\b${name}\\b)(?=.*\\b${rule}\\b)`, 's'))
  expect([handlers.explain(), titlesOf(await call.List())]).toEqual([before, ['a', 'b', 'c']])
})

function boom() {
  throw new Error('boom')
}
test.each([
  ['Add', 'sent', boom, { body: { title: 'd' } }],
  ['Edit', 'sent', boom, { ...at(1), body: { title: 'd' } }],
  ['List', 'where', { popular: boom }, { query: { popular: true } }],
  ['Star', 'change', boom, { ...at(1), body: { by: 1 } }],
  ['Star', 'change', (post) => boom(post.stars++), { ...at(1), body: { by: 1 } }],
])('if the %s class’s %s throws, the call fails and nothing changes', async (name, rule, value, input) => {
  const { call, configure } = blogWith()
  configure(name, { [rule]: value })
  const before = await call.List()
  const { message } = await failure(call[name](input))
  expect([message.includes(rule), message.includes('boom'), await call.List()]).toEqual([true, true, before])
})
