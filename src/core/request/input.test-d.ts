import { ApiRequest, form, requestGroup, typed } from 'request-group'
import * as v from 'valibot'
import { z } from 'zod'

class Update extends ApiRequest<typeof Update> {
  static readonly method = 'PUT'
  static readonly path = '/teams/{team}/files/{*path}?v={version}'
  static readonly headers = { 'If-Match': '{etag?}', 'X-{kind}': '{{literal}' } as const
  static readonly params = z.object({ team: z.enum(['a', 'b']) })
  static readonly query = v.object({ dry: v.optional(v.boolean()) })
  static readonly body = form(z.object({ size: z.string().transform(Number) }))
}
const params = { team: 'a', path: 'x/y', version: 1, kind: 'k' } as const
const body = { size: '1' }
new Update({ params, body })
new Update({ params: { ...params, etag: 'e' }, query: { dry: true }, body })
// @ts-expect-error a missing placeholder
new Update({ params: { team: 'a', path: 'x', version: 1 }, body })
// @ts-expect-error a misspelt placeholder
new Update({ params: { ...params, eTag: 'e' }, body })
// @ts-expect-error `{{` is no placeholder
new Update({ params: { ...params, literal: 1 }, body })
// @ts-expect-error the schema narrows it
new Update({ params: { ...params, team: 'c' }, body })
// @ts-expect-error a wrongly typed placeholder
new Update({ params: { ...params, version: {} }, body })
// @ts-expect-error a misspelt query
new Update({ params, query: { dyr: true }, body })
// @ts-expect-error a wrongly typed query
new Update({ params, query: { dry: 1 }, body })
// @ts-expect-error a missing body
new Update({ params })
// @ts-expect-error a misspelt body
new Update({ params, body: { sise: '1' } })
// @ts-expect-error a body has the schema's input type
new Update({ params, body: { size: 1 } })
// @ts-expect-error a request is immutable
new Update({ params, body }).input.body = body

class Search extends ApiRequest<typeof Search> {
  static readonly method = 'GET'
  static readonly path = '/search'
  static readonly query = typed<{ q: string }>()
}
const withBody = { query: { q: '' }, body }
// @ts-expect-error a missing query
new Search()
// @ts-expect-error a body on a class that declares none
new Search({ query: { q: '' }, body })
// @ts-expect-error the same, from a variable
new Search(withBody)
// @ts-expect-error no placeholders
new Search({ query: { q: '' }, params: { id: 1 } })

// requestGroup refuses a class that would switch these checks off.
class LooseMethod extends ApiRequest<typeof LooseMethod> {
  static method = 'GET'
  static readonly path = '/'
}
class LoosePath extends ApiRequest<typeof LoosePath> {
  static readonly method = 'GET'
  static path = '/'
}
class LooseHeaders extends ApiRequest<typeof LooseHeaders> {
  static readonly method = 'GET'
  static readonly path = '/'
  static readonly headers = { 'If-Match': '{etag}' }
}
class WrongStatic extends ApiRequest<typeof WrongStatic> {
  static readonly method = 'GET'
  static readonly path = '/'
  static readonly response = { id: 1 }
}
class Copied extends ApiRequest<typeof Search> {
  static readonly method = 'GET'
  static readonly path = '/copied'
}
requestGroup({}, [Update, Search])
// @ts-expect-error
requestGroup({}, [Search, LooseMethod])
// @ts-expect-error
requestGroup({}, [Search, LoosePath])
// @ts-expect-error
requestGroup({}, [Search, LooseHeaders])
// @ts-expect-error
requestGroup({}, [Search, WrongStatic])
// @ts-expect-error
requestGroup({}, [Search, Copied])
