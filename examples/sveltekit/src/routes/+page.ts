import { bearer } from 'request-group'
import { api, ListBooks } from '../api'
import type { PageLoad } from './$types'

// SvelteKit puts the reply into the page, and finds it again if the browser sends the same URL and headers.
export const load: PageLoad = async ({ fetch, url, data }) => {
  const page = Number(url.searchParams.get('page') ?? 1)
  const client = api.with({ fetch, baseUrl: `${url.origin}/api`, auth: bearer(data.token) })
  return { page, ...(await client.send(new ListBooks({ query: { page } }))) }
}
