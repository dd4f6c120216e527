import { delay, http, HttpResponse } from 'msw'
import type { HttpHandler } from 'msw'

/** A handwritten MSW handler that stands in front of the typed mocks. When it returns nothing, they answer. */
export function gatekeeper(isValidToken: (token: string) => boolean): HttpHandler {
  return http.all('*/api/*', async ({ request }) => {
    await delay(60)
    const token = request.headers.get('authorization')?.replace('Bearer ', '') ?? ''
    if (new URL(request.url).pathname.includes('/api/session') || isValidToken(token)) return undefined
    return HttpResponse.json({ title: 'The token has expired.' }, { status: 401 })
  })
}
