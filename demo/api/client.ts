import { signal } from '@preact/signals'
import { bearer, exponential, requestGroup, StatusError } from 'request-group'
import { devtools } from 'request-group/devtools'
import * as requests from './requests.ts'
import { Problem } from './schemas.ts'
import type { Tokens } from './schemas.ts'

export const session = signal<Tokens | undefined>()
/** Who was signed in when the server ended the session. */
export const lapsedUser = signal<string | undefined>()

/** Lets a tab tell its own changes from those of others in the activity. */
export const TAB = Math.random().toString(36).slice(2)

/** Start-up replaces this, so that calls wait for the mocks. */
export const transport = { fetch: (request: Request) => fetch(request) }

const auth = bearer(() => session.value?.token, {
  // However many calls get a 401 together, this runs once.
  async refresh(client) {
    const body = { refreshToken: session.value?.refreshToken ?? '' }
    const result = await client.trySend(new requests.RefreshSession({ body }))
    if (result.ok) return (session.value = result.data).token
    if (result.error instanceof StatusError && result.error.status === 401 && session.value) {
      lapsedUser.value = session.value.name
      session.value = undefined
    }
    throw result.error
  },
})

const group = requestGroup(
  {
    baseUrl: './api',
    errors: { 401: Problem },
    headers: { 'X-Tab': TAB },
    retry: exponential({ baseDelay: 250 }),
    auth,
    fetch: (request) => transport.fetch(request),
  },
  Object.values(requests),
)

export const api = devtools(group, { target: '#devtools', open: true })
