import { signal } from '@preact/signals'
import { delay, http, HttpResponse } from 'msw'
import type { HttpHandler } from 'msw'

export function createFaults() {
  return {
    slow: signal(false),
    flaky: signal(false),
    offline: signal(false),
    expired: signal(false),
    broken: signal(false),
  }
}

export type Faults = ReturnType<typeof createFaults>

/** A handwritten MSW handler that stands in front of the typed mocks. When it returns nothing, they answer. */
export function gatekeeper(faults: Faults, isValidToken: (token: string) => boolean): HttpHandler {
  const failures = new Map<string, number>()

  /** A read fails twice and a write once, so that each visit shows the same thing. */
  function failsThisTime({ method, url }: Request): boolean {
    const count = failures.get(method + url) ?? 0
    const fails = count < (method === 'GET' ? 2 : 1)
    failures.set(method + url, fails ? count + 1 : 0)
    return fails
  }

  return http.all('*/api/*', async ({ request }) => {
    await delay(faults.slow.value ? 1200 : 60)
    if (faults.offline.value) return HttpResponse.error()
    const { pathname } = new URL(request.url)
    if (pathname.includes('/api/session')) return undefined

    if (faults.flaky.value && failsThisTime(request)) {
      return HttpResponse.json({ title: 'The server is busy.' }, { status: 503 })
    }
    if (
      faults.expired.value ||
      !isValidToken(request.headers.get('authorization')?.replace('Bearer ', '') ?? '')
    ) {
      return HttpResponse.json({ title: 'The token has expired.' }, { status: 401 })
    }
    // A typed mock could not send this: the compiler would refuse it.
    if (faults.broken.value && request.method === 'GET' && /\/issues(\/\d+)?$/.test(pathname)) {
      const issue = {
        id: 'twelve',
        title: 'Export stalls',
        description: '',
        label: 'bug',
        state: 'open',
        author: 'import-bot',
      }
      return HttpResponse.json(pathname.endsWith('/issues') ? { issues: [issue], pageCount: 1 } : issue)
    }
    return undefined
  })
}
