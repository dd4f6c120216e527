// Shapes that public apps have, beyond plain resources.
import { auto, blob, multipart } from 'request-group'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { classesOf, expectWarning, idsOf, trial } from '../../../../../e2e/fixtures/backend-trial.ts'

const Named = z.object({ id: z.string(), name: z.string() })
const Titled = z.object({ id: z.string(), title: z.string() })
const flat = {
  ListBooks: [
    'GET /books',
    z.array(Titled),
    undefined,
    { query: z.object({ cursor: z.string() }).partial() },
  ],
  CreateBook: ['POST /books', Titled, z.object({ title: z.string() })],
  GetBook: ['GET /books/{id}', Titled],
  ListShelves: ['GET /shelves', z.array(Named)],
  CreateShelf: ['POST /shelves', Named, z.object({ name: z.string() })],
  GetShelf: ['GET /shelves/{id}', Named],
}

test('what is attached shows from both sides, until it is detached', async () => {
  const { call, warnings } = trial(
    classesOf({
      ...flat,
      BooksOf: ['GET /shelves/{shelfId}/books', z.array(Titled)],
      Put: ['PUT /shelves/{shelfId}/books/{bookId}'],
      Take: ['DELETE /shelves/{shelfId}/books/{bookId}'],
      ShelvesOf: ['GET /books/{bookId}/shelves', z.array(Named)],
    }),
  )
  const { id: bookId } = await call.CreateBook({ body: { title: 'Emma' } })
  const { id: shelfId } = await call.CreateShelf({ body: { name: 'Top' } })
  await call.Put({ params: { shelfId, bookId } })
  expect(idsOf(await call.ShelvesOf({ params: { bookId } }))).toEqual([shelfId])
  await call.Take({ params: { shelfId, bookId } })
  expect(await call.ShelvesOf({ params: { bookId } })).toEqual([])
  expect(warnings).toEqual([])
})

test('`sent` may give bare ids, a reply with a list of ids has them, and no id at all is warned of', async () => {
  const body = z.object({ picks: z.array(z.object({ ref: z.string().optional() })) })
  const classes = classesOf({
    ...flat,
    BooksOf: ['GET /shelves/{shelfId}/books', z.array(Titled)],
    Add: ['POST /shelves/{shelfId}/books', z.object({ attached: z.array(z.string()) }), body],
  })
  const { call, handlers, warnings } = trial(classes)
  const sent = ({ picks }) => picks.map(({ ref }) => ref)
  handlers.configure(classes.Add, { role: 'attach', of: classes.GetBook, sent })
  const { id } = await call.CreateBook({ body: { title: 'Emma' } })
  const params = { shelfId: (await call.CreateShelf({ body: { name: 'Top' } })).id }
  expect(await call.Add({ params, body: { picks: [{ ref: id }] } })).toEqual({ attached: [id] })
  expect(idsOf(await call.BooksOf({ params }))).toEqual([id])
  expect(warnings).toEqual([])
  await call.Add({ params, body: { picks: [{}] } })
  expectWarning(warnings, classes.Add, 'named no item')
})

test('a loose reply does not hide that a sent value belongs inside another field', async () => {
  const Link = z.looseObject({ id: z.int(), title: z.string(), content: z.looseObject({ url: z.string() }) })
  const classes = classesOf({
    List: ['GET /links', z.array(Link)],
    Create: ['POST /links', Link, z.object({ title: z.string(), url: z.string() })],
  })
  const { call, warnings } = trial(classes)
  await call.Create({ body: { title: 'a', url: 'b' } })
  expectWarning(warnings, classes.Create, '"url"')
})

test('a download whose spec names no content is warned of, and the line gives back the bytes', async () => {
  const classes = classesOf({
    Upload: ['POST /assets', z.object({ assetId: z.string() }), multipart(z.object({ file: z.file() }))],
    Download: ['GET /assets/{assetId}', auto()],
  })
  const { call, warnings, paste } = trial(classes)
  await call.Download({ params: { assetId: '1' } })
  paste(expectWarning(warnings, classes.Download, 'download'))
  const { assetId } = await call.Upload({
    body: { file: new File(['hello'], 'a.txt', { type: 'text/plain' }) },
  })
  expect(await call.Download({ params: { assetId } })).toBe('hello')
})

test('a cursor that names no item is warned of', async () => {
  const classes = classesOf(flat)
  const { call, warnings } = trial(classes)
  expect(await call.ListBooks({ query: { cursor: 'zzz' } })).toEqual([])
  expectWarning(warnings, classes.ListBooks, '"cursor"')
})

test('an id stays an id where a reply may have it in place of the object', async () => {
  const Loan = z.object({ id: z.string(), book: z.union([z.string(), Titled]) })
  const { call, warnings } = trial(
    classesOf({
      ...flat,
      ListLoans: ['GET /loans', z.array(Loan)],
      Lend: ['POST /loans', Loan, z.object({ book: z.string() })],
    }),
  )
  expect((await call.Lend({ body: { book: 'b_1' } })).book).toBe('b_1')
  expect(warnings).toEqual([])
})

test('a text for a flag filters nothing, and is warned of', async () => {
  const query = z.object({ liked: z.string() })
  const classes = classesOf({
    List: ['GET /songs', z.array(Titled.extend({ liked: z.boolean() })), undefined, { query }],
  })
  const { call, warnings } = trial(classes)
  expect(await call.List({ query: { liked: 'ada' } })).toHaveLength(3)
  expectWarning(warnings, classes.List, '"liked"')
})

test('an object in `start` takes the fields that it lacks from the item that it names', async () => {
  const Rack = Named.extend({ isFull: z.boolean() })
  const classes = classesOf({
    Racks: ['GET /racks', z.array(Rack)],
    Books: ['GET /books', z.array(Titled.extend({ rack: Rack }))],
  })
  const { call, handlers } = trial(classes)
  handlers.configure(classes.Racks, { start: [{ id: 'a', name: 'Top', isFull: true }] })
  handlers.configure(classes.Books, { start: [{ rack: { id: 'a', isFull: false } }] })
  expect((await call.Books())[0].rack).toEqual({ id: 'a', name: 'Top', isFull: false })
})

test('below `me`, the line for a write acts on the caller, and an id from `sent` names another user', async () => {
  const password = z.string()
  const classes = classesOf({
    Me: ['GET /me', Named],
    LogIn: ['POST /login', z.object({ token: z.string() }), z.object({ name: z.string(), password })],
    Rename: ['PATCH /me/name', undefined, z.object({ to: z.string() })],
    Reset: ['POST /reset', undefined, z.object({ ticket: z.string(), next: password })],
  })
  const session = { me: classes.Me, signIn: classes.LogIn, open: [classes.Reset] }
  const { call, handlers, account, warnings } = trial(classes, { session })
  handlers.configure(classes.Me, { start: [{ id: 'u1', name: 'ada', password: 'old' }] })
  const sent = ({ ticket, next }) => ({ id: ticket, password: next })
  handlers.configure(classes.Reset, { of: classes.Me, role: 'patch', sent })
  await call.Reset({ body: { ticket: 'u1', next: 'new' } })
  expect(await call.LogIn({ body: { name: 'ada', password: 'old' } })).toBe(401)
  account.token = (await call.LogIn({ body: { name: 'ada', password: 'new' } })).token
  await call.Rename({ body: { to: 'eve' } })
  expect(expectWarning(warnings, classes.Rename)).toContain('change:')
})

test('a flat download finds a nested upload, whichever path was read first', async () => {
  const classes = classesOf({
    ...flat,
    Files: ['GET /books/{id}/files', z.array(Named)],
    Upload: ['POST /books/{id}/files', Named, multipart(z.object({ file: z.file() }))],
    Download: ['GET /files/{fileId}', blob()],
  })
  const { call, handlers } = trial(classes)
  handlers.configure(classes.Files, { start: 0 })
  const { id } = await call.Upload({ params: { id: '1' }, body: { file: new File(['hello'], 'a.txt') } })
  expect(await (await call.Download({ params: { fileId: id } })).text()).toBe('hello')
})
