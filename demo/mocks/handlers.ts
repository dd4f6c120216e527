import { delay } from 'msw'
import { mock, mockAll } from 'request-group/mock'
import { api } from '../api/client.ts'
import * as requests from '../api/requests.ts'
import type { Tokens } from '../api/schemas.ts'
import { gatekeeper } from './gatekeeper.ts'
import { createStore } from './store.ts'
import { trickle } from './trickle.ts'

const PAGE_SIZE = 5
const MAX_FILE_BYTES = 10_000_000
const BOT_INTERVAL_MS = 9000

/**
 * A whole back end. Some transports hand over a reply only once it has ended; with `holdsStreams` off, the
 * activity feed ends after each batch and the client reconnects.
 */
export function createHandlers({ holdsStreams = true } = {}) {
  const { issues, files, activity, nextId, problemsOf } = createStore()
  const missing = { title: 'It does not exist, or was deleted.' }
  let tokens: Tokens | undefined
  let serial = 0
  let botDueAt = Date.now() + BOT_INTERVAL_MS

  const issueTokens = (name: string) =>
    (tokens = { name, token: `access-${++serial}`, refreshToken: `refresh-${serial}` })
  const announce = (action: string, issueId: number, actor = tokens!.name) =>
    activity.push({ actor, action, issueId })
  const describe = (id: number) => ({ id, name: files[id]!.file.name, size: files[id]!.file.size })

  return mockAll(api, [
    gatekeeper((token) => token === tokens?.token),

    mock(api, requests.SignIn, ({ body, reply }) =>
      body.password === 'demo' ? issueTokens(body.name) : reply(401, { title: 'The password is “demo”.' }),
    ),
    mock(api, requests.RefreshSession, ({ body, reply }) => {
      if (body.refreshToken !== tokens?.refreshToken) return reply(401, { title: 'Sign in again.' })
      return issueTokens(tokens.name)
    }),

    mock(api, requests.ListIssues, ({ query }) => {
      const search = query.get('search')?.toLowerCase() ?? ''
      const found = [...issues.values()].filter(({ title }) => title.toLowerCase().includes(search)).reverse()
      const start = (Number(query.get('page')) - 1) * PAGE_SIZE
      return { issues: found.slice(start, start + PAGE_SIZE), pageCount: Math.ceil(found.length / PAGE_SIZE) }
    }),
    mock(api, requests.CountIssues, () => {
      const open = [...issues.values()].filter(({ state }) => state === 'open').length
      return { open, closed: issues.size - open }
    }),
    mock(api, requests.GetIssue, ({ params, reply }) => issues.get(Number(params.id)) ?? reply(404, missing)),
    mock(api, requests.CreateIssue, ({ body, reply }) => {
      const problems = problemsOf(body)
      if (problems) return reply(422, problems)
      const issue = { ...body, id: nextId(), author: tokens!.name }
      issues.set(issue.id, issue)
      announce('opened', issue.id)
      return reply(201, issue)
    }),
    mock(api, requests.UpdateIssue, ({ params, body, reply }) => {
      const issue = issues.get(Number(params.id))
      if (!issue) return reply(404, missing)
      const problems = problemsOf(body, issue.id)
      if (problems) return reply(422, problems)
      announce('edited', issue.id)
      return Object.assign(issue, body)
    }),
    mock(api, requests.DeleteIssue, ({ params }) => {
      if (issues.delete(Number(params.id))) announce('deleted', Number(params.id))
    }),

    mock(api, requests.ListFiles, ({ params }) =>
      files.flatMap(({ issueId }, id) => (issueId === Number(params.id) ? [describe(id)] : [])),
    ),
    mock(api, requests.AttachFile, ({ params, body: { file }, reply }) => {
      if (file.size > MAX_FILE_BYTES) return reply(413, { title: 'A file may have 10 MB at most.' })
      announce('attached a file to', Number(params.id))
      return reply(201, describe(files.push({ issueId: Number(params.id), file }) - 1))
    }),
    mock(api, requests.DownloadFile, ({ params, reply }) => {
      const stored = files[Number(params.fileId)]
      return stored ? trickle(stored.file, 60) : reply(404, missing)
    }),

    mock(api, requests.WatchActivity, async function* ({ request }) {
      const first = Number(request.headers.get('last-event-id') ?? 0)
      for (let sent = first; !request.signal.aborted; await delay(200)) {
        if (Date.now() > botDueAt && issues.size > 0) {
          botDueAt = Date.now() + BOT_INTERVAL_MS
          announce('ran the checks for', [...issues.keys()][activity.length % issues.size]!, 'ci-bot')
        }
        while (sent < activity.length) yield { data: activity[sent]!, id: `${++sent}` }
        if (!holdsStreams && sent > first) return
      }
    }),
  ])
}
