// Records, links and nested lists: what a call destroys, invents or leaves pointing at nothing.
import { mock } from 'request-group/mock'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import {
  classesOf,
  expectWarning,
  idsOf,
  stubStorage,
  trial,
} from '../../../../../e2e/fixtures/backend-trial.ts'

const User = z.object({ id: z.int(), name: z.string() })
const Tag = z.object({ id: z.int(), label: z.string() })
const Titled = z.object({ id: z.int(), title: z.string() })
const at = (id, childId) => ({ params: { id, ...(childId && { childId }) } })

test.each([
  ['author', 'users'],
  ['category', 'categories'],
])('a change to the %s inside an item shows in its list', async (field, path) => {
  const classes = classesOf({
    List: ['GET /posts', z.array(Titled.extend({ [field]: User }))],
    Linked: [`GET /${path}`, z.array(User)],
  })
  const { handlers, call } = trial(classes)
  handlers.items(classes.List)[0][field].name = 'x'
  expect((await call.List())[0][field].name).toBe('x')
})

test.each([
  ['orgs', 'acme', 'users'],
  ['regions', '7', 'shops'],
])('/%s/%s/%s has items, though its parent has no route', async (parents, id, path) => {
  const { call } = trial(
    classesOf({
      Flat: [`GET /${path}`, z.array(User)],
      Nested: [`GET /${parents}/{id}/${path}`, z.array(User)],
    }),
  )
  const nested = await call.Nested(at(id))
  expect(nested.length).toBeGreaterThan(0)
  expect(await call.Flat()).toEqual(expect.arrayContaining(nested))
})

test.each([
  ['POST', 'like'],
  ['PUT', 'pin'],
])('%s /posts/42/%s works or says why, where a mock serves post 42', async (method, action) => {
  const classes = classesOf({
    List: ['GET /posts', z.array(Titled)],
    Get: ['GET /posts/{id}', Titled],
    Act: [`${method} /posts/{id}/${action}`, Titled],
  })
  const mocks = (api) => [mock(api, classes.Get, { id: 42, title: 'By hand' })]
  const { call, warnings } = trial(classes, { mocks })
  const reply = await call.Act(at(42))
  expect(reply.id === 42 || warnings.some((text) => text.includes('Act') && text.includes('42'))).toBe(true)
})

describe.each([
  ['posts', 'tags', 'tagId', Tag],
  ['teams', 'users', 'userId', User],
  ['playlists', 'songs', 'song_id', User],
])('/%s/{id}/%s beside a flat list', (parents, children, key, Child) => {
  const classes = classesOf({
    Parents: [`GET /${parents}`, z.array(Titled)],
    DropParent: [`DELETE /${parents}/{id}`],
    All: [`GET /${children}`, z.array(Child)],
    One: [`GET /${children}/{id}`, Child],
    Under: [`GET /${parents}/{id}/${children}`, z.array(Child)],
    Join: [`POST /${parents}/{id}/${children}`, Child, z.object({ [key]: z.int() })],
    Leave: [`DELETE /${parents}/{id}/${children}/{childId}`],
  })

  test('a delete under the parent detaches', async () => {
    const { call, warnings } = trial(classes)
    const [all, [{ id }]] = [await call.All(), await call.Under(at(1))]
    await call.Leave(at(1, id))
    expect(idsOf(await call.Under(at(1)))).not.toContain(id)
    expect([await call.All(), warnings]).toEqual([all, []])
  })

  test('a delete of the parent leaves its children', async () => {
    const { call } = trial(classes)
    const all = await call.All()
    expect(await call.Under(at(1))).not.toEqual([])
    await call.DropParent(at(1))
    expect(await call.All()).toEqual(all)
  })

  test('a POST with an id joins that item, and it may have two parents', async () => {
    const { call, handlers, warnings } = trial(classes)
    handlers.configure(classes.All, { start: [{ id: 1 }, { id: 2 }, { id: 3 }, { id: 4 }] })
    const all = await call.All()
    for (const id of [2, 3]) expect(await call.Join({ ...at(id), body: { [key]: 4 } })).toEqual(all[3])
    for (const id of [2, 3]) expect(await call.Under(at(id))).toContainEqual(all[3])
    expect(await call.Join({ ...at(2), body: { [key]: 99 } })).toBeGreaterThanOrEqual(400)
    expect([await call.All(), warnings]).toEqual([all, []])
  })
})

test('where the flat list has no path for an item, a POST with an id joins that item', async () => {
  const classes = classesOf({
    Teams: ['GET /teams', z.array(Titled)],
    Users: ['GET /users', z.array(User)],
    Members: ['GET /teams/{id}/users', z.array(User)],
    Join: ['POST /teams/{id}/users', User, z.object({ userId: z.int() })],
    Leave: ['DELETE /teams/{id}/users/{childId}'],
  })
  const { call, warnings } = trial(classes)
  const users = await call.Users()
  expect(await call.Join({ ...at(1), body: { userId: 99 } })).toBe(404)
  await call.Join({ ...at(1), body: { userId: 3 } })
  expect(warnings).toEqual([])
  expect(await call.Members(at(1))).toContainEqual(users[2])
  expect(await call.Users()).toEqual(users)
})

test.each([
  ['product', 'products'],
  ['plan', 'plans'],
])('an order keeps the %s that it was sent with, also over a reload', async (field, path) => {
  const { persist } = stubStorage()
  const Product = z.object({ id: z.int(), name: z.string(), price: z.number() })
  const Order = z.object({ id: z.int(), [field]: Product })
  const classes = classesOf({
    Catalogue: [`GET /${path}`, z.array(Product)],
    Add: ['POST /orders', Order, Order.omit({ id: true })],
    Get: ['GET /orders/{id}', Order],
  })
  const { call } = trial(classes, { persist })
  const [catalogue, sent] = [await call.Catalogue(), { id: 1, name: 'As it was sold', price: 0.5 }]
  const { id } = await call.Add({ body: { [field]: sent } })
  for (const tab of [call, trial(classes, { persist }).call])
    expect([await tab.Get(at(id)), await tab.Catalogue()]).toEqual([{ id, [field]: sent }, catalogue])
})

test.each([
  ['slug', 'PATCH'],
  ['key', 'PUT'],
])('a project keeps its tasks when its %s is changed by %s', async (field, method) => {
  const Project = z.object({ [field]: z.string(), name: z.string() })
  const { call } = trial(
    classesOf({
      Projects: ['GET /projects', z.array(Project)],
      Edit: [`${method} /projects/{${field}}`, Project, Project],
      Tasks: [`GET /projects/{${field}}/tasks`, z.array(Titled)],
      AddTask: [`POST /projects/{${field}}/tasks`, Titled, Titled.omit({ id: true })],
    }),
  )
  const params = { [field]: (await call.Projects())[0][field] }
  await call.AddTask({ params, body: { title: 'Mine' } })
  const tasks = await call.Tasks({ params })
  await call.Edit({ params, body: { [field]: 'renamed', name: 'Renamed' } })
  expect(await call.Tasks({ params: { [field]: 'renamed' } })).toEqual(tasks)
  expect([[], 404]).toContainEqual(await call.Tasks({ params }))
})

describe.each([
  ['assigneeId', 'parentId'],
  ['owner_id', 'parent_id'],
])('a create', (user, parent) => {
  const Task = Titled.extend({ [user]: z.int().nullable(), [parent]: z.int().nullable() })
  const classes = classesOf({
    Users: ['GET /users', z.array(User)],
    List: ['GET /tasks', z.array(Task)],
    Add: ['POST /tasks', Task, Task.partial()],
    Get: ['GET /tasks/{id}', Task],
  })

  test(`with no ${user} or ${parent} has null there`, async () => {
    const { call, warnings } = trial(classes)
    expect(await call.Add({ body: { title: 'a' } })).toMatchObject({ [user]: null, [parent]: null })
    expect(warnings).toEqual([])
  })

  test('with the id 0 gets a fresh id', async () => {
    const { call } = trial(classes)
    for (const title of ['a', 'b']) await call.Add({ body: { id: 0, title } })
    expect(idsOf(await call.List())).toEqual([1, 2, 3, 4, 5])
  })
})

describe.each([
  ['tagIds', 'tags', 'authorId'],
  ['label_ids', 'labels', 'owner_id'],
])('%s', (ids, objects, user) => {
  const Post = Titled.extend({ [ids]: z.array(z.int()), [objects]: z.array(Tag), [user]: z.int().nullable() })
  const Draft = Post.pick({ title: true, [ids]: true, [user]: true }).partial()
  const classes = classesOf({
    Users: ['GET /users', z.array(User)],
    DropUser: ['DELETE /users/{id}'],
    Tags: [`GET /${objects}`, z.array(Tag)],
    DropTag: [`DELETE /${objects}/{id}`],
    List: ['GET /posts', z.array(Post)],
    Add: ['POST /posts', Post, Draft],
    Edit: ['PATCH /posts/{id}', Post, Draft],
    Get: ['GET /posts/{id}', Post],
    Under: [`GET /posts/{id}/${objects}`, z.array(Tag)],
    Detach: [`DELETE /posts/{id}/${objects}/{childId}`],
  })

  async function expectTags(call, id, expected) {
    const [post, under] = [await call.Get(at(id)), await call.Under(at(id))]
    expect([post[ids], idsOf(post[objects])]).toEqual([expected, expected])
    expect(idsOf(under).toSorted()).toEqual(expected.toSorted())
    expect(await call.Tags()).toEqual(expect.arrayContaining(post[objects]))
  }

  test(`agrees with ${objects}, and with the nested list`, async () => {
    const { call, warnings } = trial(classes)
    for (const post of await call.List()) await expectTags(call, post.id, post[ids])
    const { id } = await call.Add({ body: { title: 'a', [ids]: [1, 2] } })
    await expectTags(call, id, [1, 2])
    await call.Edit({ ...at(id), body: { [ids]: [2, 3] } })
    await expectTags(call, id, [2, 3])
    await call.Detach(at(id, 2))
    await expectTags(call, id, [3])
    expect(warnings).toEqual([])
  })

  test(`and ${user} are cleared when their item goes`, async () => {
    const { call, warnings } = trial(classes)
    const { id } = await call.Add({ body: { title: 'a', [ids]: [1, 2], [user]: 2 } })
    await call.DropTag(at(1))
    await call.DropUser(at(2))
    await expectTags(call, id, [2])
    expect([(await call.Get(at(id)))[user], warnings]).toEqual([null, []])
  })
})

test.each(['messages', 'notifications'])(
  'DELETE /%s says so, and one line makes it empty the list',
  async (path) => {
    const classes = classesOf({ List: [`GET /${path}`, z.array(Titled)], DropAll: [`DELETE /${path}`] })
    const { call, warnings, handlers } = trial(classes)
    await call.DropAll()
    await call.DropAll()
    expectWarning(warnings, classes.DropAll, 'role')
    expect(await call.List()).toHaveLength(3)
    handlers.configure(classes.DropAll, { role: 'clear' })
    await call.DropAll()
    expect([await call.List(), warnings.length]).toEqual([[], 1])
  },
)

describe('persist', () => {
  const classes = classesOf({
    List: ['GET /posts', z.array(Titled)],
    Add: ['POST /posts', Titled, Titled.omit({ id: true })],
    Tags: ['GET /tags', z.array(Tag)],
  })

  test.each(['List', 'Tags'])(
    'a start-up that reads items(%s) before it sets start keeps the state',
    async (name) => {
      const { persist } = stubStorage()
      for (const length of [2, 3, 4]) {
        const { handlers, call } = trial(classes, { persist })
        handlers.items(classes[name])
        handlers.configure(classes.List, { start: [{ title: 'First' }] })
        await call.Add({ body: { title: 'More' } })
        expect(await call.List()).toHaveLength(length)
      }
    },
  )

  test('two backends that each create 30 items at once keep 60', async () => {
    const { persist } = stubStorage()
    const tabs = [0, 1].map(() => trial(classes, { persist }).call)
    await Promise.all(
      tabs.flatMap((tab) => Array.from({ length: 30 }, () => tab.Add({ body: { title: 'a' } }))),
    )
    for (const tab of tabs) expect(new Set(idsOf(await tab.List())).size).toBe(63)
  })
})
