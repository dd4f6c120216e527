import { signal } from '@preact/signals'
import { useEffect, useRef, useState } from 'preact/hooks'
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

  /** Only the reply to the latest call is wanted. */
  const latest = useRef(0)

  useEffect(() => {
    const own = ++latest.current
    setState(({ data }) => ({ data, isLoading: true }))
    api.send(request).then(
      (data) => own === latest.current && setState({ data }),
      (error) => own === latest.current && setState({ error }),
    )
  }, [JSON.stringify(request.input), revision.value])

  /** Takes what a write has replied, which saves asking again. */
  function show(data: ReplyOf<R>): void {
    latest.current++
    setState({ data })
  }

  return { ...state, show }
}
