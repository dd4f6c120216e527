import { useEffect, useState } from 'preact/hooks'
import { api, TAB } from '../api/client.ts'
import { WatchActivity } from '../api/requests.ts'
import type { Activity } from '../api/schemas.ts'
import { Source } from './source.tsx'
import { reload, revision } from './use-reply.ts'

const SHOWN = 4

export function ActivityFeed() {
  const [events, setEvents] = useState<Activity[]>([])
  const [status, setStatus] = useState<'connecting' | 'live' | 'disconnected'>('connecting')
  const [connection, setConnection] = useState(0)
  const reconnect = () => setConnection(connection + 1)

  async function watch(signal: AbortSignal) {
    setStatus('connecting')
    const stream = await api.send(new WatchActivity(), {
      signal,
      headers: { 'Last-Event-ID': events[0]?.id.toString() },
    })
    setStatus('live')
    for await (const { event, data } of stream) {
      // After a reset the ids start again.
      setEvents((earlier) => [data, ...earlier.filter(({ id }) => id < data.id)].slice(0, SHOWN))
      if (event === 'news' && data.tab !== TAB) reload()
    }
  }

  useEffect(() => {
    const leaving = new AbortController()
    watch(leaving.signal).catch(() => leaving.signal.aborted || setStatus('disconnected'))
    return () => leaving.abort()
  }, [connection])

  useEffect(() => {
    if (status === 'disconnected') reconnect()
  }, [revision.value])

  return (
    <section class="card" aria-labelledby="activity-title">
      <header>
        <h2 id="activity-title" class="grow">
          Activity
        </h2>
        {status === 'disconnected' && (
          <button class="quiet" onClick={reconnect}>
            Reconnect
          </button>
        )}
        <span class={`pill ${{ connecting: 'muted', live: 'good', disconnected: 'bad' }[status]}`}>
          {status}
        </span>
      </header>
      {status === 'disconnected' && (
        <p role="status">Could not reach the activity, so this may be out of date.</p>
      )}
      {status === 'live' && events.length === 0 && <p class="muted">Nothing yet.</p>}
      <ul class="activity">
        {events.map(({ id, actor, action, issueId }) => (
          <li key={id}>
            <strong>{actor}</strong> {action} <a href={`#/issues/${issueId}`}>#{issueId}</a>
          </li>
        ))}
      </ul>
      <Source of={[WatchActivity]} />
    </section>
  )
}
