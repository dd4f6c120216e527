// A program on the importer's output, which the test puts in ./api.
import { methods } from 'request-group'
import { AddBook, api, GetBooksByIdCover, ListBooks, LogIn, servers, SetCover } from './api/index.js'
import type { Book, BookInput, State } from './api/index.js'

const state: State = 'lent'
const book: Book = { id: 1, title: 'Emma', state, added: '2020-01-01T00:00:00Z' }
const input: BookInput = { title: 'Emma' }
const replies = [
  Response.json([book]),
  Response.json({ title: 'Taken' }, { status: 422 }),
  new Response(null, { status: 204 }),
  new Response('png'),
  new Response('token'),
]

const sent: string[] = []
async function fetch(request: Request): Promise<Response> {
  const isForm = request.headers.get('content-type')?.startsWith('multipart')
  const body = isForm ? await ((await request.formData()).get('file') as File).text() : await request.text()
  sent.push(`${request.method} ${decodeURIComponent(request.url.replace(servers[0], ''))} ${body}`.trim())
  return replies.shift()!
}

const stubbed = api.with({ fetch })
const books = await stubbed.send(new ListBooks({ query: { tags: ['a', 'b'], filter: { year: 1815 } } }))
const added = await stubbed.trySend(new AddBook({ body: input }))
await stubbed.send(new SetCover({ params: { id: 1 }, body: { file: new Blob(['png']) } }))
const cover = await stubbed.send(new GetBooksByIdCover({ params: { id: 1 } }))
const token: string = await methods(stubbed).logIn({ body: { user: 'ann' } })

const problem = !added.ok && added.error.kind === 'api' && added.error.body.title
console.log(JSON.stringify({ sent, read: [books[0]?.title, problem, cover.size, token, LogIn.method] }))
