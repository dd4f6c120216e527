// The three things to try. The two calls are real ones, whose `fetch` spoils the reply on its way.
import { useEffect, useState } from 'preact/hooks'
import { DecodeError } from 'request-group'
import mistakes from 'virtual:mistakes'
import { api, transport } from '../api/client.ts'
import { CountIssues } from '../api/requests.ts'
import { Code, Source } from '../ui/source.tsx'
import { Failure, Loading } from '../ui/states.tsx'

const countWith = (fetch: typeof transport.fetch) => api.trySend(new CountIssues(), { fetch })

function useCounts(fetch: typeof transport.fetch) {
  const [result, setResult] = useState<Awaited<ReturnType<typeof countWith>>>()
  useEffect(() => void countWith(fetch).then(setResult), [])
  return result
}

export function Retry() {
  const [statuses, setStatuses] = useState<number[]>([])
  let attempts = 0
  const result = useCounts(async (request) => {
    const response = ++attempts < 3 ? new Response(null, { status: 503 }) : await transport.fetch(request)
    setStatuses((earlier) => [...earlier, response.status])
    return response
  })
  return (
    <>
      <p>The first two attempts of this call get 503. The client waits, and tries again by itself.</p>
      <ol class="row attempts" aria-label="Attempts">
        {statuses.map((status, index) => (
          <li key={index} class={`pill ${status < 400 ? 'good' : 'bad'}`}>
            {status}
          </li>
        ))}
        {!result && <li class="muted">Waiting…</li>}
      </ol>
      {result?.ok && (
        <p>
          The app sees only the answer: {result.data.open} open and {result.data.closed} closed issues. The
          devtools draw each attempt.
        </p>
      )}
      <Failure error={result?.ok ? undefined : result?.error} />
      <Source of={[CountIssues]} />
    </>
  )
}

export function BadReply() {
  const result = useCounts(async (request) => {
    const response = await transport.fetch(request)
    return response.ok ? Response.json({ ...(await response.json()), open: 'many' }) : response
  })
  const error = result?.ok ? undefined : result?.error
  return (
    <>
      <p>
        This reply has a text where its class promises a number. The app gets an error that names the field.
      </p>
      {!result && <Loading rows={2} />}
      {error instanceof DecodeError && (
        <pre>{typeof error.body === 'string' ? error.body : JSON.stringify(error.body)}</pre>
      )}
      {result?.ok && <p>A fault in the devtools has replaced that reply with one that fits.</p>}
      <Failure error={error} />
      <Source of={[CountIssues]} />
    </>
  )
}

export function Mistake() {
  const [shown, setShown] = useState(0)
  const { title, lines, wrongLine, message } = mistakes[shown]!
  return (
    <>
      <p>{title}. The message is the compiler’s own, from when this page was built.</p>
      <pre class="mistake">
        {lines.map((line, index) => (
          <span key={index} class={index === wrongLine ? 'wrong' : undefined}>
            <Code text={line} />
          </span>
        ))}
      </pre>
      <samp>{message}</samp>
      <div class="row">
        <button onClick={() => setShown((shown + 1) % mistakes.length)}>Another mistake</button>
        <span class="muted">
          {shown + 1} of {mistakes.length}
        </span>
      </div>
    </>
  )
}
