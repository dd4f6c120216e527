import { signal } from '@preact/signals'
import { bearer, exponential, requestGroup } from 'request-group'
import { recordAttempt, recordCall } from '../wire/recorder.ts'
import * as requests from './requests.ts'
import { Problem } from './schemas.ts'
import type { Tokens } from './schemas.ts'

export const session = signal<Tokens | undefined>()

/** The browser's `fetch`, unless start-up finds that no service worker can run. */
export const transport = { fetch: (request: Request) => fetch(request) }

const auth = bearer(() => session.value?.token, {
  // However many calls get a 401 together, this runs once.
  async refresh(client) {
    const body = { refreshToken: session.value?.refreshToken ?? '' }
    session.value = await client.send(new requests.RefreshSession({ body }))
    return session.value.token
  },
})

export const api = requestGroup(
  {
    baseUrl: './api',
    errors: { 401: Problem, 503: Problem },
    retry: exponential({ baseDelay: 250 }),
    auth,
    use: [recordCall],
    perAttempt: [recordAttempt],
    fetch: (request) => transport.fetch(request),
  },
  Object.values(requests),
)
