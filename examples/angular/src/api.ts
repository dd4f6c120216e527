import { ApiRequest, bearer, exponential, requestGroup } from 'request-group'
import { devtools } from 'request-group/devtools'
import * as z from 'zod'

export class GetBook extends ApiRequest<typeof GetBook> {
  static readonly method = 'GET'
  static readonly path = '/books/{id}'
  static readonly response = z.object({ title: z.string() })
  static readonly errors = { 404: z.object({ detail: z.string() }) }
}

class Refresh extends ApiRequest<typeof Refresh> {
  static readonly method = 'POST'
  static readonly path = '/session'
  static readonly response = z.object({ token: z.string() })
}

let token: string | undefined
const auth = bearer(() => token, {
  refresh: async (client) => (await client.send(new Refresh())).token,
  save: (fresh) => (token = fresh),
})
const group = requestGroup({ baseUrl: '/api', retry: exponential(), auth }, [GetBook, Refresh])

// A production build replaces `ngDevMode` with false, and so drops the devtools. `isDevMode()` would ship them.
declare const ngDevMode: unknown
export const api = typeof ngDevMode === 'undefined' || ngDevMode ? devtools(group) : group
