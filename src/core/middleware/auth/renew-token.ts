// Which refresh a call with a bearer token waits for, and which token it is then sent with.
import { andThen } from '../../awaitable.ts'
import type { Awaitable } from '../../awaitable.ts'
import type { Call } from '../../call/step.ts'
import type { Client } from '../../request/contract.ts'
import type { Owner } from './owner.ts'
import { isRunning } from './refreshes.ts'
import type { Denied, Refresh, Refreshes } from './refreshes.ts'
import type { SessionOptions } from './session-options.ts'
import type { Tokens } from './tokens.ts'

export interface BearerOptions extends SessionOptions {
  /** Resolves to the new token. `client` is the calling client with `auth` and `onError` off: the calls that wait report its failure. */
  refresh?: (client: Client) => string | Promise<string>
  /** Stores the new token. It runs inside the lock, and only if the same account is still signed in. */
  save?: (token: string) => unknown
}

export interface TokenSession {
  readonly options: BearerOptions
  readonly tokens: Tokens
  readonly refreshes: Refreshes
}

const keyOf = (token: string): string => `token ${token}`

/**
 * The current token, unless it is somebody else's. A call with no account is claimed by the one whose token it gets
 * before its first attempt, or from a refresh. `orElse` is for a token function that gives none.
 */
export function tokenFor(
  { tokens, refreshes, options }: TokenSession,
  { call, owner }: { call: Call; owner: Owner },
  orElse?: string,
): Awaitable<string | undefined> {
  if (!options.account) return andThen(tokens.current(call), (token) => token ?? orElse)
  const { firstAttempt: first } = owner
  if (!first) owner.claim()
  const wasSignedIn = owner.isSignedIn()
  if (owner.account && !wasSignedIn) return undefined

  const isOwn = (token: string): boolean =>
    !first ||
    [first.token, tokens.successorOf(first.token)].includes(token) ||
    refreshes.hasRestored(token, call)
  return andThen(tokens.current(call), (token = orElse) => {
    if (!owner.account && token && isOwn(token)) owner.claim()
    return owner.isSignedIn() && (wasSignedIn || owner.account) ? token : undefined
  })
}

/** With no account, an empty store is a sign-out, unless `refresh` has just emptied it, before its first `await`. */
async function noteEmptied({ tokens }: TokenSession, { call, owner }: Denied, run: Refresh): Promise<void> {
  try {
    run.outlastsStore = !!owner.account || !(await tokens.current(call))
  } catch {
    // A token function may throw for as long as the store is empty.
  }
}

async function renew(session: TokenSession, denied: Denied, stale: string | undefined, run: Refresh) {
  const { call, owner } = denied
  const { tokens, refreshes } = session
  const { refresh, save, lock } = session.options
  // While this tab waited for the lock, another may have refreshed, signed out or signed in.
  if (lock && (await tokens.current(call)) !== stale) return undefined
  if (!owner.isSignedIn() || !isRunning(run)) return undefined
  const refreshing = refreshes.run(refresh!, call, run)
  const noted = noteEmptied(session, denied, run)
  const fresh = await refreshing
  if (typeof fresh !== 'string') throw new TypeError('bearer: refresh must give a string')

  // Another token in the store is from a later sign-in, though it may be the same account's.
  const mustCompare = save || (!owner.account && !owner.isSignedIn())
  const stored = mustCompare || (run.outlastsStore && !owner.account) ? await tokens.current(call) : undefined
  if (mustCompare && !stored) await noted
  const isOutdated = mustCompare && (stored ? ![stale, fresh].includes(stored) : !run.outlastsStore)
  const isOvertaken = !isRunning(run) && tokens.successorOf(stale)
  if (stored || save) void noted.then(() => (run.outlastsStore = false))
  if (isOutdated || isOvertaken || owner.hasLeft()) return undefined
  if (stale) tokens.replace(stale, fresh, refreshes.mostCalls)
  await save?.(fresh)
  return fresh
}

function refreshed(session: TokenSession, denied: Denied, stale?: string): Promise<string | undefined> {
  const { account } = denied.owner
  // A call with no token shares a refresh only with its account, because nothing else shows whose it is.
  const key = stale ? keyOf(stale) : account ? `account ${account}` : `call ${denied.call.order}`
  return session.refreshes.join(key, denied, (run) => renew(session, denied, stale, run))
}

/** For a call whose token was refused. If the token has changed or gone since, no refresh is begun for it. */
export async function replaceToken(session: TokenSession, denied: Denied, stale: string) {
  const outlastsStore = () => session.refreshes.ready(keyOf(stale), denied)?.outlastsStore
  const before = await tokenFor(session, denied)
  const fresh = (before ? before === stale : outlastsStore())
    ? await refreshed(session, denied, stale)
    : undefined
  const token = await tokenFor(session, denied, outlastsStore() ? fresh : undefined)
  if (token === stale) return fresh ?? token
  const isStaleAlready =
    token && session.refreshes.underWay(denied.call).some(({ key }) => key === keyOf(token))
  if (!isStaleAlready) return token
  await refreshed(session, denied, token)
  return tokenFor(session, denied)
}

/**
 * For a call that had no token. A refresh under way may be this person's, and may store one. It may also be a
 * stranger's, so the call waits for it and asks the token function again, but never takes its result.
 */
export async function obtainToken(session: TokenSession, denied: Denied) {
  const candidates = () =>
    session.refreshes.underWay(denied.call).filter(({ account }) => account === denied.owner.account)
  let others = candidates()
  do {
    await Promise.all(others.map((other) => other.wait()))
    const token = await tokenFor(session, denied)
    if (token) return token
    others = candidates().filter(({ key }) => !key.startsWith(keyOf('')))
  } while (others.length > 0 && denied.isWaiting() && denied.owner.isSignedIn())
  return tokenFor(session, denied, await refreshed(session, denied))
}
