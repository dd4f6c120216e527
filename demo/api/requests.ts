import { blob, endpoint, latest, multipart, sse } from 'request-group'
import * as z from 'zod'
import { Activity, Attachment, Draft, Invalid, Issue, Outdated, Problem, Tokens, User } from './schemas.ts'

export class SignIn extends endpoint('POST', '/session', {
  body: z.object({ name: z.string(), password: z.string() }),
  response: Tokens,
  settings: { auth: false },
}) {}

export class RefreshSession extends endpoint('POST', '/session/refresh', {
  body: Tokens.pick({ refreshToken: true }),
  response: Tokens,
}) {}

export class SignOut extends endpoint('DELETE', '/session') {}

export class GetMe extends endpoint('GET', '/me', { response: User }) {}

export class ListIssues extends endpoint('GET', '/issues', {
  query: z.object({
    search: z.string().optional(),
    sort: z.enum(['id', '-id']),
    page: z.number(),
    perPage: z.number(),
  }),
  response: z.object({ issues: z.array(Issue), pageCount: z.number() }),
  settings: { use: [latest()] }, // each keystroke aborts the search before it
}) {}

export class CountIssues extends endpoint('GET', '/counts', {
  response: z.object({ open: z.number(), closed: z.number() }),
  settings: { auth: false },
}) {}

export class GetIssue extends endpoint('GET', '/issues/{id}', {
  response: Issue,
  errors: { 404: Problem },
}) {}

export class CreateIssue extends endpoint('POST', '/issues', {
  body: Draft,
  response: Issue,
  errors: { 409: Problem, 422: Invalid },
}) {}

export class UpdateIssue extends endpoint('PUT', '/issues/{id}', {
  body: Draft.extend({ version: z.number() }),
  response: Issue,
  errors: { 403: Problem, 404: Problem, 409: Problem, 412: Outdated, 422: Invalid },
}) {}

export class DeleteIssue extends endpoint('DELETE', '/issues/{id}', {
  errors: { 403: Problem, 404: Problem },
}) {}

export class ListFiles extends endpoint('GET', '/issues/{id}/files', { response: z.array(Attachment) }) {}

export class AttachFile extends endpoint('POST', '/issues/{id}/files', {
  body: multipart(z.object({ file: z.file() })),
  response: Attachment,
  errors: { 403: Problem, 404: Problem, 413: Problem },
}) {}

export class DownloadFile extends endpoint('GET', '/files/{fileId}', {
  response: blob(),
  errors: { 404: Problem },
}) {}

export class WatchActivity extends endpoint('GET', '/activity', {
  response: sse(Activity, { reconnect: { onEnd: true } }),
}) {}
