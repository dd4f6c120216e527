// The generated backend keeps the issues, their files, the users and their sessions. Only the tracker's own rules are written here.
import { delay, getResponse, http, HttpResponse } from 'msw'
import type { HttpHandler } from 'msw'
import { mock } from 'request-group/mock'
import { mockFromSchemas } from 'request-group/mock/generate'
import { api } from '../api/client.ts'
import * as requests from '../api/requests.ts'
import type { Activity, Draft, Invalid } from '../api/schemas.ts'
import { firstIssues } from './samples.ts'
import { trickle } from './trickle.ts'

const PASSWORD = 'demo'
const MAX_FILE_BYTES = 10_000_000
const BOT_INTERVAL_MS = 9000
const ACTIONS: Record<string, string> = { POST: 'opened', PUT: 'edited', DELETE: 'deleted' }

/**
 * Some transports hand over a reply only once it has ended; with `holdsStreams` off, the activity feed ends
 * after each batch and the client reconnects. `persist` needs a browser, and does not keep the activity.
 */
export function createHandlers({
  holdsStreams = true,
  persist,
}: { holdsStreams?: boolean; persist?: string } = {}) {
  const log = new File(['export: waiting for a lock on the board\n'.repeat(30_000)], 'server.log')
  const activity: Activity[] = [
    { actor: 'triage-bot', action: 'closed', issueId: 10 },
    { actor: 'import-bot', action: 'opened', issueId: 12 },
  ]
  let botDueAt = Date.now() + BOT_INTERVAL_MS

  const issues = () => backend.items(requests.ListIssues)
  const announce = (request: Request, action: string, issueId: number): number =>
    activity.push({ actor: backend.userOf(request)!.name, action, issueId })

  function problemsOf({ params, body }: { params: { id?: string }; body: Draft }): Invalid | undefined {
    const fields: Invalid['fields'] = {}
    const twin = issues().find(({ id, title }) => `${id}` !== params.id && title === body.title.trim())
    if (body.title.trim().length < 5) fields.title = 'Use at least 5 characters.'
    if (twin) fields.title = `Issue #${twin.id} already has this title.`
    if (!body.description.trim()) fields.description = 'Say what happened, or what you need.'
    return Object.keys(fields).length > 0 ? { fields } : undefined
  }
  const ifInvalid = { match: (call: Parameters<typeof problemsOf>[0]): boolean => !!problemsOf(call) }

  const mocks: HttpHandler[] = [
    mock(api, requests.CreateIssue, (call) => call.reply(422, problemsOf(call)!), ifInvalid),
    mock(api, requests.UpdateIssue, (call) => call.reply(422, problemsOf(call)!), ifInvalid),
    mock(api, requests.CountIssues, () => {
      const open = issues().filter(({ state }) => state === 'open').length
      return { open, closed: issues().length - open }
    }),
    mock(api, requests.AttachFile, ({ reply }) => reply(413, { title: 'A file may have 10 MB at most.' }), {
      match: ({ body }) => body.file.size > MAX_FILE_BYTES,
    }),
    mock(api, requests.WatchActivity, async function* ({ request }) {
      const first = Number(request.headers.get('last-event-id') ?? 0)
      for (let sent = first; !request.signal.aborted; await delay(200)) {
        const checked = Date.now() > botDueAt && issues()[activity.length % issues().length]
        if (checked) {
          botDueAt = Date.now() + BOT_INTERVAL_MS
          activity.push({ actor: 'ci-bot', action: 'ran the checks for', issueId: checked.id })
        }
        while (sent < activity.length) yield { data: activity[sent]!, id: `${++sent}` }
        if (!holdsStreams && sent > first) return
      }
    }),
  ]

  const session = {
    me: requests.GetMe,
    signIn: requests.SignIn,
    signOut: requests.SignOut,
    refresh: requests.RefreshSession,
  }
  const backend = mockFromSchemas(api, { stateful: true, session, persist, mocks })
  backend.configure(requests.GetMe, { start: ['guest', 'ada'].map((name) => ({ name, password: PASSWORD })) })
  backend.configure(requests.ListIssues, {
    start: firstIssues,
    onCreate: ({ user }) => ({ author: user.name }),
    mayChange: ({ author }, { user }) => author === user.name,
  })
  backend.configure(requests.ListFiles, { start: [{ issueId: 12, file: log }] })

  // Plain MSW handlers stand in front. When one returns nothing, the next answers.
  const guard = http.all('*/api/*', async ({ request }) => {
    await delay(60)
    if (new URL(request.url).pathname.includes('/api/session') || backend.userOf(request)) return undefined
    return HttpResponse.json({ title: 'Nobody is signed in' }, { status: 401 })
  })
  const reporter = http.all('*/api/issues/:id?', async ({ request, params }) => {
    const action = ACTIONS[request.method]
    const response = action ? await getResponse(backend, request) : undefined
    if (response?.ok) announce(request, action!, Number(params.id ?? (await response.clone().json()).id))
    return response
  })
  const uploadReporter = http.post('*/api/issues/:id/files', async ({ request, params }) => {
    const response = await getResponse(backend, request)
    if (response?.ok) announce(request, 'attached a file to', Number(params.id))
    return response
  })
  const slowLine = http.get('*/api/files/:id', async ({ request }) => {
    const response = await getResponse(backend, request)
    return response?.ok ? trickle(await response.blob(), 60) : response
  })
  return Object.assign([guard, reporter, uploadReporter, slowLine, ...backend], { reset: backend.reset })
}
