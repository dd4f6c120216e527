// The activity is one more resource of the backend, so it is stored with the rest and shared between tabs.
import { delay, getResponse, http } from 'msw'
import type { RequestHandler } from 'msw'
import { endpoint } from 'request-group'
import * as z from 'zod'
import { Activity } from '../api/schemas.ts'

/** Only the mocks call these two, and never over a network. */
const settings = { baseUrl: 'http://localhost/internal' }

export class ListEvents extends endpoint('GET', '/events', { response: z.array(Activity), settings }) {}
export class AddEvent extends endpoint('POST', '/events', {
  body: Activity.omit({ id: true, actor: true }),
  response: Activity,
  settings,
}) {}

const ACTIONS: Record<string, string> = { POST: 'opened', PUT: 'edited', DELETE: 'deleted' }

/** Stands in front of the backend, and adds an event for each write that it accepts. */
export const reporter = (backend: RequestHandler[]) =>
  http.all('*/api/issues/:id?/:files?', async ({ request, params }) => {
    const action = ACTIONS[request.method]
    const response = action ? await getResponse(backend, request) : undefined
    if (!response?.ok) return response
    const body = JSON.stringify({
      action: params.files ? 'attached a file to' : action,
      issueId: Number(params.id ?? (await response.clone().json()).id),
      tab: request.headers.get('x-tab') ?? '',
    })
    const headers = {
      authorization: request.headers.get('authorization')!,
      'content-type': 'application/json',
    }
    await getResponse(backend, new Request(`${settings.baseUrl}/events`, { method: 'POST', headers, body }))
    return response
  })

/** The latest events, and then each new one. Where a reply cannot be held open, it ends after each batch. */
export async function* feed(events: () => Activity[], request: Request, holdsStreams: boolean) {
  for (let last = Number(request.headers.get('last-event-id')); !request.signal.aborted; await delay(200)) {
    const all = events()
    // The last one is gone after a reset, and then the feed starts again.
    const batch = all.slice(all.findIndex(({ id }) => id === last) + 1).slice(-10)
    for (const data of batch) yield { event: last ? 'news' : 'past', data, id: `${data.id}` }
    last = batch.at(-1)?.id ?? last
    if (!holdsStreams && batch.length > 0) return
  }
}
