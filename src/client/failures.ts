// Turns whatever a stage of a call threw into the error kind of that stage.
import { DecodeError, InvalidRequestError, NetworkError, RequestGroupError } from '../errors.ts'
import type { Target } from '../errors.ts'

export function refused(cause: any, target: Target): InvalidRequestError {
  return new InvalidRequestError(cause?.message ?? cause, { ...target, cause, issues: cause?.issues })
}

export function disconnected(cause: unknown, target: Target): RequestGroupError {
  // A browser does not say whether it was the network or CORS.
  return cause instanceof RequestGroupError
    ? cause
    : new NetworkError('network or CORS failure', { ...target, cause })
}

export function unreadable(cause: any, target: Target, response: Response): RequestGroupError {
  // A parser's own message quotes the body, which may hold a token.
  const problem = cause instanceof SyntaxError ? 'the reply does not parse' : (cause?.message ?? cause)
  return cause instanceof RequestGroupError
    ? cause
    : new DecodeError(`${problem} (${response.headers.get('content-type') ?? 'no content-type'})`, {
        ...target,
        cause,
        issues: cause?.issues ?? [],
      })
}
