import { ApiRequest, blob, latest, multipart, settings, sse } from 'request-group'
import * as z from 'zod'
import { Activity, Attachment, Draft, Invalid, Issue, Problem, Tokens, User } from './schemas.ts'

export class SignIn extends ApiRequest<typeof SignIn> {
  static readonly method = 'POST'
  static readonly path = '/session'
  static readonly body = z.object({ name: z.string(), password: z.string() })
  static readonly response = Tokens
  static readonly settings = settings({ auth: false })
}

export class RefreshSession extends ApiRequest<typeof RefreshSession> {
  static readonly method = 'POST'
  static readonly path = '/session/refresh'
  static readonly body = Tokens.pick({ refreshToken: true })
  static readonly response = Tokens
}

export class SignOut extends ApiRequest<typeof SignOut> {
  static readonly method = 'DELETE'
  static readonly path = '/session'
}

export class GetMe extends ApiRequest<typeof GetMe> {
  static readonly method = 'GET'
  static readonly path = '/me'
  static readonly response = User
}

export class ListIssues extends ApiRequest<typeof ListIssues> {
  static readonly method = 'GET'
  static readonly path = '/issues'
  static readonly query = z.object({
    search: z.string().optional(),
    sort: z.enum(['id', '-id']),
    page: z.number(),
    perPage: z.number(),
  })
  static readonly response = z.object({ issues: z.array(Issue), pageCount: z.number() })
  static readonly settings = settings({ use: [latest()] }) // each keystroke aborts the search before it
}

export class CountIssues extends ApiRequest<typeof CountIssues> {
  static readonly method = 'GET'
  static readonly path = '/counts'
  static readonly response = z.object({ open: z.number(), closed: z.number() })
}

export class GetIssue extends ApiRequest<typeof GetIssue> {
  static readonly method = 'GET'
  static readonly path = '/issues/{id}'
  static readonly response = Issue
  static readonly errors = { 404: Problem }
}

export class CreateIssue extends ApiRequest<typeof CreateIssue> {
  static readonly method = 'POST'
  static readonly path = '/issues'
  static readonly body = Draft
  static readonly response = Issue
  static readonly errors = { 422: Invalid }
}

export class UpdateIssue extends ApiRequest<typeof UpdateIssue> {
  static readonly method = 'PUT'
  static readonly path = '/issues/{id}'
  static readonly body = Draft
  static readonly response = Issue
  static readonly errors = { 403: Problem, 404: Problem, 422: Invalid }
}

export class DeleteIssue extends ApiRequest<typeof DeleteIssue> {
  static readonly method = 'DELETE'
  static readonly path = '/issues/{id}'
  static readonly errors = { 403: Problem, 404: Problem }
}

export class ListFiles extends ApiRequest<typeof ListFiles> {
  static readonly method = 'GET'
  static readonly path = '/issues/{id}/files'
  static readonly response = z.array(Attachment)
}

export class AttachFile extends ApiRequest<typeof AttachFile> {
  static readonly method = 'POST'
  static readonly path = '/issues/{id}/files'
  static readonly body = multipart(z.object({ file: z.file() }))
  static readonly response = Attachment
  static readonly errors = { 413: Problem }
}

export class DownloadFile extends ApiRequest<typeof DownloadFile> {
  static readonly method = 'GET'
  static readonly path = '/files/{fileId}'
  static readonly response = blob()
  static readonly errors = { 404: Problem }
}

export class WatchActivity extends ApiRequest<typeof WatchActivity> {
  static readonly method = 'GET'
  static readonly path = '/activity'
  static readonly response = sse(Activity, { reconnect: { onEnd: true } })
}
