import { signal } from '@preact/signals'
import { useEffect, useState } from 'preact/hooks'
import type { ReplyOf, RequestGroupError, RequestOf } from 'request-group'
import { api } from '../api/client.ts'

export const revision = signal(0)

/** Fetches everything on the screen again. */
export const reload = (): void => void revision.value++

/** Sends a request when its input changes. The last reply stays on show while the next one loads. */
export function useReply<R extends RequestOf<typeof api>>(request: R) {
  const [state, setState] = useState<{ data?: ReplyOf<R>; error?: RequestGroupError; isLoading?: boolean }>({
    isLoading: true,
  })

  useEffect(() => {
    let isWanted = true
    setState(({ data }) => ({ data, isLoading: true }))
    api.send(request).then(
      (data) => isWanted && setState({ data }),
      (error) => isWanted && setState({ error }),
    )
    return () => void (isWanted = false)
  }, [JSON.stringify(request.input), revision.value])

  return state
}
