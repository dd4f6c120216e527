// The options that a token's session and a cookie's have in common.
import { aFunction, aString } from '../../check-options.ts'
import type { Rule } from '../../check-options.ts'

export interface SessionOptions {
  /** Whether a reply says that the session has expired. It may read the body. `undefined` keeps the default: 401. */
  shouldRefresh?: (attempt: {
    request: Request
    response: Response
  }) => boolean | undefined | Promise<boolean | undefined>
  /** How long a call waits for a refresh, and when a later call gives it up. `false` is for one that asks the person to sign in. */
  refreshTimeout?: number | false
  /** Says who is signed in. Once that has changed, nothing more of a call is sent. */
  account?: () => string | null | undefined
  /** The name of a Web Lock to refresh under, so that tabs take turns. */
  lock?: string | undefined
}

export const SESSION_RULES: Record<string, Rule> = {
  refresh: aFunction,
  shouldRefresh: aFunction,
  refreshTimeout: [
    (value) => value === false || (typeof value === 'number' && value > 0),
    'a number of milliseconds above 0, or false',
  ],
  account: aFunction,
  lock: aString,
}
