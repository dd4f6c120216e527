import { ApiRequest, byCursor, byLink, pages, requestGroup, typed } from 'request-group'
import { expectTypeOf } from 'vitest'

type Listing = { names: string[]; next: string | null }
class List extends ApiRequest<typeof List> {
  static readonly method = 'GET'
  static readonly path = '/users'
  static readonly query = typed<{ cursor?: string; page?: number }>()
  static readonly response = typed<Listing>()
}
class Outsider extends ApiRequest<typeof Outsider> {
  static readonly method = 'GET'
  static readonly path = '/'
}
const api = requestGroup({}, [List])

expectTypeOf(pages(api, new List(), byLink())).toEqualTypeOf<AsyncIterable<Listing>>()
expectTypeOf(
  pages(
    api,
    new List(),
    byCursor('cursor', (reply) => reply.next),
  ),
).toEqualTypeOf<AsyncIterable<Listing>>()
pages(api, new List(), (reply, { input }) =>
  reply.names.length > 0 ? new List({ query: { page: (input.query?.page ?? 1) + 1 } }) : undefined,
)

const misspelt = 'cursr'
// @ts-expect-error
pages(api, new List(), byCursor(misspelt, String))
// @ts-expect-error
pages(api, new Outsider(), byLink())
// @ts-expect-error
pages(api, new List(), () => new Outsider())
