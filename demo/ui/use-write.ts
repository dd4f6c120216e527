import { useEffect, useRef, useState } from 'preact/hooks'
import type { ErrorOf, ReplyOf, RequestOf } from 'request-group'
import { api, lapsedUser } from '../api/client.ts'
import { notice } from './notice.tsx'
import { explain } from './states.tsx'
import { reload } from './use-reply.ts'

/**
 * Sends one write at a time. `write` gives nothing for a second one, or once its screen has been left. A failure
 * is then told in a notice that starts with `failure`.
 */
export function useWrite<R extends RequestOf<typeof api>>(failure: string) {
  type Failure = ErrorOf<R, typeof api>
  type Result = { ok: true; data: ReplyOf<R> } | { ok: false; error: Failure }
  const [state, setState] = useState<{ isBusy: boolean; error?: Failure }>({ isBusy: false })
  const now = useRef({ isSending: false, hasLeft: false }).current
  useEffect(() => () => void (now.hasLeft = true), [])
  // Signing in again settles the refusal that ended the session.
  useEffect(() => {
    if (!lapsedUser.value) setState(({ isBusy }) => ({ isBusy }))
  }, [lapsedUser.value])

  async function write(request: R): Promise<Result | undefined> {
    if (now.isSending) return undefined
    now.isSending = true
    setState({ isBusy: true })
    const result = await api.trySend(request)
    now.isSending = false
    if (!now.hasLeft) {
      setState({ isBusy: false, error: result.ok ? undefined : (result.error as Failure) })
      return result as Result
    }
    if (result.ok) reload()
    else notice.value = `${failure} ${explain(result.error)}`
    return undefined
  }

  return { ...state, write }
}
