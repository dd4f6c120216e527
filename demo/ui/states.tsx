import { DecodeError, StatusError } from 'request-group'
import type { RequestGroupError } from 'request-group'
import { Problem } from '../api/schemas.ts'

/** The backend's own refusals, in the tracker's words. */
const PLAINER = new Map([
  ['You may not change this', 'Only the author of an issue may change it, attach files to it or delete it.'],
  ['Not found', 'It does not exist, or was deleted.'],
])

export function explain(error: RequestGroupError): string {
  if (error instanceof StatusError) {
    const title = Problem.safeParse(error.body).data?.title
    return title ? (PLAINER.get(title) ?? title) : `The server answered ${error.status}.`
  }
  if (error instanceof DecodeError) {
    if (error.issues.length === 0) return 'The reply cannot be read.'
    return `The reply breaks its schema. ${error.issues.map(({ path, message }) => `${path.join('.')}: ${message}.`).join(' ')}`
  }
  return error.kind === 'network' ? 'The server cannot be reached.' : error.message
}

export function Failure({ error, onRetry }: { error: RequestGroupError | undefined; onRetry?: () => void }) {
  return error ? (
    <div class="failure" role="alert">
      <p>
        <code>{error.name}</code> {explain(error)}
      </p>
      {onRetry && <button onClick={onRetry}>Try again</button>}
    </div>
  ) : null
}

export function Loading({ rows }: { rows: number }) {
  return (
    <div class="loading" role="status" aria-label="Loading">
      {Array.from({ length: rows }, (_, index) => (
        <span key={index} />
      ))}
    </div>
  )
}
