import { DecodeError, StatusError } from 'request-group'
import type { RequestGroupError } from 'request-group'
import { Problem } from '../api/schemas.ts'

const REFUSALS: Record<number, string> = {
  403: 'Only the author of an issue may change or delete it.',
  404: 'It does not exist, or was deleted.',
}

function explain(error: RequestGroupError): string {
  if (error instanceof StatusError && error.kind === 'api' && error.status in REFUSALS)
    return REFUSALS[error.status]!
  if (error instanceof StatusError)
    return Problem.safeParse(error.body).data?.title ?? `The server answered ${error.status}.`
  if (error instanceof DecodeError) {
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
