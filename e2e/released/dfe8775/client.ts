// A program on the importer's `client`. The test puts the importer's output in ./api.
import { bearer, isApiError, plain } from 'request-group'
import { AddBook, client, ListBooks, SetCover } from './api/index.js'

const replies = [
  Response.json([{ id: 1, title: 'Emma' }]),
  Response.json({ title: 'Taken' }, { status: 422 }),
  Response.json({ title: 'No such book' }, { status: 404 }),
]
const sent: string[] = []
const reported: string[] = []

const library = client.with({
  auth: bearer(() => 't'),
  onError: (error) => reported.push(error.kind),
  async fetch(request: Request) {
    sent.push(`${request.method} ${request.url} ${request.headers.get('authorization')}`)
    return replies.shift()!
  },
})

const books = await library.send(new ListBooks({ query: { tags: ['a', 'b'] } }))
const added = plain(await library.trySend(new AddBook({ body: { title: 'Emma' } })))
const missing = await library
  .send(new SetCover({ params: { id: 2 }, body: { file: new Blob(['png']) } }))
  .catch((error: unknown) => isApiError(error, SetCover, 404) && error.body.title)

const problem = !added.ok && added.error.kind === 'api' && added.error.body.title
console.log(JSON.stringify({ sent, reported, read: [books[0]?.title, problem, missing] }))
