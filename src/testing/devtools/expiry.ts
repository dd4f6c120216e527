// The fault "Expired token": which credential an attempt carries, and whether that is the one that is refused.
import { middlewareOf } from '../../core/call/chain.ts'
import { mentionsPassword, secrecyOf } from '../../core/masking/names.ts'
import type { DescribedMiddleware } from '../../core/middleware/define.ts'
import type { Credential, Expiry } from './faults.ts'
import type { CallRecord } from './store.ts'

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
  const usesCookie = chain.some((middleware) => middleware.usesCookie)
  if (name) return { name, value: valueOf(name)!, hasAuth: !!auth, usesCookie }
  // No script can see a session's cookie. A server does not ask for it at a sign-in.
  return usesCookie && !signsIn(call) ? { name: 'cookie', value: '', hasAuth: true, usesCookie } : undefined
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
  if (expiry.stale && isReplay) return 'renewed'
  expiry.stale ??= credential
  const { name, value, hasAuth } = expiry.stale
  if (credential.name !== name || credential.hasAuth !== hasAuth) return 'unrelated'
  return credential.value === value ? 'refused' : 'renewed'
}
