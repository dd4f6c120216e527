import { cookies } from 'next/headers'
import { ApiRequest, bearer, exponential, requestGroup, settings, typed } from 'request-group'

/** The same for every visitor, so it may be cached. Reading a cookie would make its page dynamic. */
export class GetCounter extends ApiRequest<typeof GetCounter> {
  static readonly method = 'GET'
  static readonly path = '/counter/{name}'
  static readonly response = typed<{ count: number }>()
  static readonly settings = settings({ auth: bearer(process.env.API_KEY ?? 'service') })
}

export class GetMe extends ApiRequest<typeof GetMe> {
  static readonly method = 'GET'
  static readonly path = '/me'
  static readonly response = typed<{ name: string }>()
}

class Refresh extends ApiRequest<typeof Refresh> {
  static readonly method = 'POST'
  static readonly path = '/session'
  static readonly response = typed<{ token: string }>()
  static readonly settings = settings({ headers: { cookie: async () => `${await cookies()}` } })
}

export const baseUrl = process.env.API_URL ?? 'http://127.0.0.1:4000'

// One client serves all visitors: each function below reads the request that is being rendered.
export const api = requestGroup(
  {
    baseUrl,
    retry: exponential(),
    auth: bearer(async () => (await cookies()).get('token')?.value, {
      refresh: async (client) => (await client.send(new Refresh())).token,
    }),
  },
  [GetCounter, GetMe, Refresh],
)
