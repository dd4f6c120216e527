import { http, HttpResponse } from 'msw'

/** `/set` sets the cookie in its query and redirects. Any `…/show` replies with the cookies that it got. */
export const cookieRedirects = [
  http.get('*/set', ({ request }) => {
    const query = new URL(request.url).searchParams
    const headers = { location: query.get('to')!, 'set-cookie': query.get('cookie')! }
    return new HttpResponse(null, { status: 302, headers })
  }),
  http.get('*/show', ({ cookies }) => HttpResponse.json(cookies)),
]
