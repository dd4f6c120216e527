// The fault "Expired token": which credential an attempt carries, and whether that is the one that is refused.
import { middlewareOf } from '../../core/call/chain.ts'
import { mentionsPassword, secrecyOf } from '../../core/masking/names.ts'
import type { DescribedMiddleware } from '../../core/middleware/define.ts'
import type { Credential, Expiry } from './faults.ts'
import type { CallRecord } from './store.ts'

const COOKIE = 'cookie'

const signsIn = ({ input }: CallRecord): boolean =>
  (input.match(/"[\w-]{1,100}":/g) ?? []).some(mentionsPassword)

export function credentialOf({ headers, url }: Request, call: CallRecord): Credential | undefined {
  const auth = call.settings.auth as DescribedMiddleware | false | undefined
  const chain: DescribedMiddleware[] = middlewareOf(call.settings)
  const valueOf = (name: string): string | undefined =>
    [...headers].find(([header]) => header === name.toLowerCase())?.[1] ??
    new URL(url).searchParams.get(name) ??
    undefined
  const name = [
    ...(headers.has('authorization') ? ['authorization'] : []),
    ...chain.flatMap(({ secretName }) => secretName ?? []),
    ...[...headers.keys()].filter((header) => secrecyOf(header) === 'surely' && !/[cx]srf/.test(header)),
  ].find(valueOf)
  const mayBeCookie = !!auth && !auth.secretName && name !== 'authorization'
  if (name) return { name, value: valueOf(name)!, hasAuth: !!auth, mayBeCookie }
  // No script can see a session's cookie. A server does not ask for it at a sign-in.
  return mayBeCookie && !signsIn(call) ? { name: COOKIE, value: '', hasAuth: true, mayBeCookie } : undefined
}

/** Whether a call that got 401 is now sent again by its auth, rather than by a retry after a refresh that failed. */
export function followsRefresh(call: CallRecord, calls: CallRecord[]): boolean {
  if (call.attempts.at(-1)?.outcome !== 401) return false
  return !calls.findLast(({ settings, end = 0 }) => !settings.auth && end > call.start)?.error
}

/** Refuses the first credential that it sees, until that has been renewed. */
export function verdictOn(
  expiry: Expiry,
  credential: Credential,
  isReplay: boolean,
): 'refused' | 'renewed' | 'unrelated' {
  // What looked like a cookie's session may have been `bearer` before its sign-in.
  const isToken = expiry.stale?.name === COOKIE && credential.hasAuth && !credential.mayBeCookie
  if (expiry.stale && isReplay) return 'renewed'
  if (!expiry.stale || isToken) expiry.stale = credential
  const { name, value, hasAuth } = expiry.stale
  if (credential.name !== name || credential.hasAuth !== hasAuth) return 'unrelated'
  return credential.value === value ? 'refused' : 'renewed'
}
