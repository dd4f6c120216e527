// The generated backend keeps the users, the issues, their files and the activity. Only the tracker's own rules are here.
import type { HttpHandler } from 'msw'
import { requestGroup } from 'request-group'
import { mock } from 'request-group/mock'
import { mockFromSchemas } from 'request-group/mock/generate'
import * as r from '../api/requests.ts'
import { Problem } from '../api/schemas.ts'
import type { Draft, Invalid, Issue } from '../api/schemas.ts'
import { AddEvent, feed, ListEvents, reporter } from './activity.ts'
import { firstActivity, firstFiles, firstIssues } from './samples.ts'

type Call = { request: Request; params: { id?: string } }

/** Small enough for `localStorage` to keep a few. */
const MAX_FILE_BYTES = 1_000_000

const server = requestGroup({ baseUrl: './api', errors: { 401: Problem } }, [
  ...Object.values(r),
  ListEvents,
  AddEvent,
])

const tidy = <T extends Draft>(draft: T): T => ({ ...draft, title: draft.title.trim() })

function problemsOf({ title, description }: Draft): Invalid | undefined {
  const fields: Invalid['fields'] = {}
  if (title.trim().length < 5) fields.title = 'Use at least 5 characters.'
  if (!description.trim()) fields.description = 'Say what happened, or what you need.'
  return Object.keys(fields).length > 0 ? { fields } : undefined
}

/** Some transports hand over a reply only once it has ended, and need `holdsStreams` off. `persist` needs a browser. */
export function createHandlers({
  holdsStreams = true,
  persist,
}: { holdsStreams?: boolean; persist?: string } = {}) {
  const issues = (): Issue[] => backend.items(r.ListIssues)
  const issueOf = ({ params }: Call): Issue | undefined => issues().find(({ id }) => `${id}` === params.id)
  const nameOf = ({ request }: Call): string | undefined => backend.userOf(request)?.name
  const owns = (call: Call): boolean => !!nameOf(call) && issueOf(call)?.author === nameOf(call)
  const count = (state: Issue['state']): number => issues().filter((issue) => issue.state === state).length

  // With `match`, a mock holds one rule, and leaves the other calls to the backend.
  const mocks: HttpHandler[] = [
    mock(server, r.CreateIssue, ({ reply, body }) => reply(422, problemsOf(body)!), {
      match: (call) => !!nameOf(call) && !!problemsOf(call.body),
    }),
    mock(server, r.UpdateIssue, ({ reply, body }) => reply(422, problemsOf(body)!), {
      match: (call) => owns(call) && !!problemsOf(call.body),
    }),
    mock(server, r.UpdateIssue, (call) => call.reply(412, { current: issueOf(call)! }), {
      match: (call) => owns(call) && issueOf(call)!.version !== call.body.version,
    }),
    mock(
      server,
      r.AttachFile,
      (call) => {
        if (!issueOf(call)) return call.reply(404, { title: 'Not found' })
        if (!owns(call)) return call.reply(403, { title: 'You may not change this' })
        return call.reply(413, { title: 'A file may have 1 MB at most.' })
      },
      { match: (call) => !!nameOf(call) && (!owns(call) || call.body.file.size > MAX_FILE_BYTES) },
    ),
    mock(server, r.CountIssues, () => ({ open: count('open'), closed: count('closed') })),
    mock(server, r.WatchActivity, (call) =>
      nameOf(call)
        ? feed(() => backend.items(ListEvents), call.request, holdsStreams)
        : call.reply(401, { title: 'Nobody is signed in' }),
    ),
  ]

  const session = { me: r.GetMe, signIn: r.SignIn, signOut: r.SignOut, refresh: r.RefreshSession }
  const backend = mockFromSchemas(server, { stateful: true, session, persist, mocks })
  backend.configure(r.GetMe, { start: ['guest', 'ada'].map((name) => ({ name, password: 'demo' })) })
  backend.configure(r.ListIssues, {
    start: firstIssues,
    unique: ['title'],
    onCreate: ({ user }) => ({ author: user.name, version: 1 }),
    mayChange: ({ author }, { user }) => author === user.name,
  })
  backend.configure(r.CreateIssue, { sent: tidy })
  backend.configure(r.UpdateIssue, { sent: (body) => ({ ...tidy(body), version: body.version + 1 }) })
  backend.configure(r.ListFiles, { start: firstFiles })
  backend.configure(ListEvents, {
    start: firstActivity,
    links: { issueId: false },
    onCreate: ({ user }) => ({ actor: user.name }),
  })
  return Object.assign([reporter(backend), ...backend], { reset: backend.reset })
}
