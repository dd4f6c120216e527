// The group that notes.har was trimmed for, and that notes.json was exported from.
import { ApiRequest, envelope, queryStyle, requestGroup, sse } from 'request-group'
import { z } from 'zod'

export const Note = z.object({ id: z.number(), text: z.string() })

export class LogIn extends ApiRequest<typeof LogIn> {
  static readonly method = 'POST'
  static readonly path = '/login'
  static readonly body = z.object({ user: z.string(), password: z.string() })
  static readonly response = z.object({ token: z.uuid() })
}

export class ListNotes extends ApiRequest<typeof ListNotes> {
  static readonly method = 'GET'
  static readonly path = '/boards/{board}/notes'
  static readonly headers = { 'x-tenant': 'tenant-{tenant}' } as const
  static readonly query = z.object({ tags: z.array(z.string()), token: z.string().optional() })
  static readonly response = envelope('result', z.array(Note))
  static readonly errors = { 404: z.object({ title: z.string() }) }
  static readonly settings = { serializeQuery: queryStyle({ arrays: 'bracket' }) }
}

export class WatchFile extends ApiRequest<typeof WatchFile> {
  static readonly method = 'GET'
  static readonly path = '/files/{*path}'
  static readonly response = sse(Note, { until: '[DONE]' })
}

export const api = requestGroup({ baseUrl: 'https://api.test/v1' }, [LogIn, ListNotes, WatchFile])
