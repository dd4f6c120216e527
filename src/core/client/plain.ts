import type { RequestGroupError } from '../errors.ts'
import type { Result } from '../request/reply-types.ts'
import type { Issue } from '../schema.ts'
import { splitQuery } from '../split-query.ts'

/** An error as `plain` gives it. */
export type PlainError<Failure> = Failure extends unknown
  ? {
      -readonly [
        Name in keyof Failure as Name & ('kind' | 'message' | 'status' | 'body' | 'issues')
      ]: Failure[Name]
    }
  : never

/** What `plain` gives. */
export type PlainResult<Data, Failure> =
  { ok: true; data: Data; status: number } | { ok: false; error: PlainError<Failure> }

/** Valibot and ArkType quote the value in an issue's message, so one about a reply gives only its place. */
const plainIssue = ({ message, path }: Issue, isOfReply: boolean): Issue => ({
  message: isOfReply ? 'fails its schema' : message,
  path: path.map((key) => (typeof key === 'number' ? key : String(key))),
})

/**
 * A result of `trySend` as plain data, for a loader, a server function or a store. It may be written into a page,
 * so it has no headers, URL or cause, and a `decode` error has nothing of the reply.
 *
 * @example export const loader = async () => plain(await api.trySend(new GetMe()))
 */
export function plain<Data, Failure extends RequestGroupError>(
  result: Result<Data, Failure>,
): PlainResult<Data, Failure> {
  if (typeof result?.ok !== 'boolean')
    throw new TypeError('plain takes a result: plain(await api.trySend(…))')
  if (result.ok) return { ok: true, data: result.data, status: result.status }

  const failure: RequestGroupError & { status?: number; body?: unknown; issues?: Issue[] } = result.error
  const { kind, method, url, status, body, issues } = failure
  const message = failure.message.replace(`${method} ${splitQuery(url)[0]}: `, '')
  // A reply that failed its schema is raw: it has its tokens, and the fields that the schema would strip.
  const isDecode = kind === 'decode'
  const fields = Object.entries({
    kind,
    message,
    status,
    body: isDecode ? undefined : body,
    issues: issues?.map((issue) => plainIssue(issue, isDecode)),
  })
  const error = Object.fromEntries(fields.filter(([, value]) => value !== undefined))
  return { ok: false, error: error as PlainError<Failure> }
}
