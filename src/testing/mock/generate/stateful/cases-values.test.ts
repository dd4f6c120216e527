// What is sent in a body or a query has its effect, or a warning says what to declare.
import { blob, json, multipart, queryStyle } from 'request-group'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { classesOf, expectWarning, idsOf, trial } from '../../../../../e2e/fixtures/backend-trial.ts'

const Titled = z.object({ id: z.int(), title: z.string() })
const Named = z.object({ id: z.int(), name: z.string() })
const settings = { serializeQuery: queryStyle({ objects: 'deep' }) }
const words = z.array(z.string())
const toNamed = (list) => list.map((name) => ({ name }))

test.each([
  ['tags', z.array(Named), 'tags', words, ['red'], toNamed(['red'])],
  ['labels', z.array(z.object({ name: z.string() })), 'labels', words, ['a', 'b'], toNamed(['a', 'b'])],
  [
    'ship_to',
    z.object({ zip_code: z.string() }),
    'shipTo',
    z.object({ zipCode: z.string() }),
    { zipCode: '0150' },
    { zip_code: '0150' },
  ],
  [
    'billTo',
    z.object({ firstName: z.string() }),
    'BillTo',
    z.object({ FirstName: z.string() }),
    { FirstName: 'Ada' },
    { firstName: 'Ada' },
  ],
])(
  '%s is what was sent in another shape, or a warning says so',
  async (field, shown, key, taken, value, expected) => {
    const Order = Titled.extend({ [field]: shown })
    const classes = classesOf({
      Add: ['POST /orders', Order, z.object({ title: z.string(), [key]: taken })],
      Get: ['GET /orders/{id}', Order],
    })
    const { call, warnings, handlers } = trial(classes)
    const add = async () =>
      call.Get({ params: { id: (await call.Add({ body: { title: 'a', [key]: value } })).id } })
    let order = await add()
    if (warnings.length > 0) {
      expectWarning(warnings, classes.Add, key)
      handlers.configure(classes.Add, { sent: ({ title }) => ({ title, [field]: expected }) })
      order = await add()
    }
    expect(order).toMatchObject({ title: 'a', [field]: expected })
    expect(warnings.length).toBeLessThan(2)
  },
)

const Draft = Titled.omit({ id: true })
test.each([
  ['one or many', z.union([Draft, z.array(Draft)]), z.union([Titled, z.array(Titled)])],
  ['many or one, and the reply is one', z.union([z.array(Draft), Draft]), Titled],
])('a list makes several items, or a warning says so, where the body is %s', async (_, body, reply) => {
  const classes = classesOf({ List: ['GET /notes', z.array(Titled)], Add: ['POST /notes', reply, body] })
  const { call, warnings, handlers } = trial(classes)
  const add = () => call.Add({ body: [{ title: 'a' }, { title: 'b' }] })
  await add()
  if (warnings.length > 0) {
    expectWarning(warnings, classes.Add)
    handlers.configure(classes.Add, { role: 'create', sent: (sent) => sent })
    await add()
  }
  expect((await call.List()).slice(3).map(({ title }) => title)).toEqual(['a', 'b'])
})

test.each([
  ['rows', [{ value: null }], z.array(z.object({ value: z.int().nullable() }))],
  [
    'grid',
    { cells: [{ at: { x: null } }] },
    z.object({ cells: z.array(z.object({ at: z.object({ x: z.int().nullish() }) })) }),
  ],
])('a merge-patch replaces a list in %s whole, with its nulls', async (field, value, schema) => {
  const Sheet = Titled.extend({ [field]: schema })
  const body = json(Sheet.partial(), { contentType: 'application/merge-patch+json' })
  const { call, warnings } = trial(
    classesOf({ Get: ['GET /sheets/{id}', Sheet], Edit: ['PATCH /sheets/{id}', Sheet, body] }),
  )
  await call.Edit({ params: { id: 1 }, body: { [field]: value } })
  expect([(await call.Get({ params: { id: 1 } }))[field], warnings]).toEqual([value, []])
})

test.each([
  ['filter[status]', 'open', [1, 3]],
  ['filter', { status: 'done' }, [2]],
])('%s filters by attributes.status', async (key, value, expected) => {
  const Ticket = z.object({ id: z.int(), type: z.string(), attributes: z.object({ status: z.string() }) })
  const query = z.object({ [key]: typeof value === 'string' ? z.string() : z.object({ status: z.string() }) })
  const classes = classesOf({
    List: ['GET /tickets', z.object({ data: z.array(Ticket) }), undefined, { query }],
  })
  const { call, handlers, warnings } = trial(classes, { settings })
  handlers.configure(classes.List, {
    start: ['open', 'done', 'open'].map((status) => ({ attributes: { status } })),
  })
  expect([idsOf((await call.List({ query: { [key]: value } })).data), warnings]).toEqual([expected, []])
})

const FEBRUARY = '2024-02-01T00:00:00.000Z'
test.each([
  ...['price_gte', 'price__gte', 'price[gte]', 'minPrice', 'min_price', 'priceMin'].map((key) => [
    key,
    20,
    [2, 3],
  ]),
  ...['price_lte', 'price__lte', 'price[lte]', 'maxPrice', 'price_max'].map((key) => [key, 20, [1, 2]]),
  ['price_gt', 20, [3]],
  ['price[lt]', 20, [1]],
  ['minPrice', 0, [1, 2, 3]],
  ['maxPrice', 0, []],
  ['price', { gte: 10, lt: 100 }, [2]],
  ['createdAt[gte]', FEBRUARY, [2, 3]],
  ['created_at__lt', FEBRUARY, [1]],
  ['createdAt_gte', '2024-02-01T01:00:00+02:00', [2, 3]],
])('the range %s=%j filters', async (key, value, expected) => {
  const Item = z.object({ id: z.int(), price: z.number(), createdAt: z.iso.datetime() })
  const schema =
    { number: z.number(), string: z.string() }[typeof value] ?? z.object({ gte: z.number(), lt: z.number() })
  const classes = classesOf({
    List: ['GET /items', z.array(Item), undefined, { query: z.object({ [key]: schema }) }],
  })
  const { call, handlers, warnings } = trial(classes, { settings })
  const start = [9, 20, 100].map((price, index) => ({
    price,
    createdAt: `2024-0${index + 1}-01T00:00:00.000Z`,
  }))
  handlers.configure(classes.List, { start })
  expect([idsOf(await call.List({ query: { [key]: value } })), warnings]).toEqual([expected, []])
})

test.each(['dots', 'brackets'])('a file under cover.file, with %s, shows its name', async (nested) => {
  const Book = Titled.extend({ cover: z.object({ file: z.string() }) })
  const body = multipart(z.object({ title: z.string(), cover: z.object({ file: z.file() }) }), { nested })
  const { call, warnings } = trial(
    classesOf({ Add: ['POST /books', Book, body], Get: ['GET /books/{id}', Book] }),
  )
  const { id } = await call.Add({ body: { title: 'a', cover: { file: new File(['x'], 'front.png') } } })
  expect([(await call.Get({ params: { id } })).cover.file, warnings]).toEqual(['front.png', []])
})

test.each([
  ['/files', '/files/{id}/download'],
  ['/issues/{issue}/attachments', '/issues/{issue}/attachments/{id}/content'],
])('what is uploaded to %s is downloaded with its bytes and type', async (path, download) => {
  const { call, warnings } = trial(
    classesOf({
      List: [`GET ${path}`, z.array(Named)],
      Upload: [`POST ${path}`, Named, multipart(z.object({ file: z.file() }))],
      Download: [`GET ${download}`, blob()],
    }),
  )
  const params = path.includes('{') ? { issue: 1 } : undefined
  const bytes = Uint8Array.from({ length: 256 }, (_, index) => index)
  const made = await call.Upload({
    params,
    body: { file: new File([bytes], 'é.png', { type: 'image/png' }) },
  })
  const got = await call.Download({ params: { ...params, id: made.id } })
  expect([made.name, got.type, new Uint8Array(await got.arrayBuffer()), warnings]).toEqual([
    'é.png',
    'image/png',
    bytes,
    [],
  ])
})

test.each([
  ['inbox', 'messages', 'paging'],
  ['timeline', 'posts', 'pageInfo'],
])('GET /%s, which gives { %s, %s }, is a list', async (path, key, paging) => {
  const Page = z.object({ [key]: z.array(Titled), [paging]: z.object({ next: z.string().nullable() }) })
  const { call } = trial(
    classesOf({
      List: [`GET /${path}`, Page],
      Add: [`POST /${key}`, Titled, Draft],
      Get: [`GET /${key}/{id}`, Titled],
    }),
  )
  const made = await call.Add({ body: { title: 'New' } })
  expect((await call.List())[key]).toContainEqual(made)
})
