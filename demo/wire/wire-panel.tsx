import { calls } from './recorder.ts'
import type { Span, WireCall } from './recorder.ts'

/** Short calls are not stretched to the full width. */
const MIN_SCALE_MS = 1000

function toneOf({ outcome }: Span): string {
  if (outcome === undefined) return 'pending'
  if (outcome === 'abort') return 'muted'
  return typeof outcome === 'number' && outcome < 400 ? 'good' : 'bad'
}

const duration = ({ start, end }: Span): string => (end ? `${Math.round(end - start)} ms` : '')

function Timeline({ call }: { call: WireCall }) {
  const last = call.end ?? (call.attempts.at(-1)?.start ?? call.start) + MIN_SCALE_MS
  const percent = (ms: number): string => `${(100 * ms) / Math.max(last - call.start, MIN_SCALE_MS)}%`
  return (
    <span
      class="timeline"
      role="img"
      aria-label={`Attempts: ${call.attempts.map(({ outcome }) => outcome ?? 'pending').join(', ')}`}
    >
      {call.attempts.map((attempt, index) => (
        <span
          key={index}
          class={toneOf(attempt)}
          style={{
            left: percent(attempt.start - call.start),
            width: percent((attempt.end ?? last) - attempt.start),
          }}
        />
      ))}
    </span>
  )
}

function Body({ title, text }: { title: string; text: string | undefined }) {
  return text ? (
    <>
      <h3>{title}</h3>
      <pre tabIndex={0}>{text}</pre>
    </>
  ) : null
}

function Call({ call }: { call: WireCall }) {
  const { attempts } = call
  return (
    <details class="call">
      <summary>
        <strong>{call.className}</strong>
        <span class="muted">
          {attempts.length > 1 && attempts.map(({ outcome }) => outcome ?? '…').join(' → ')}
        </span>
        <span class={`pill ${toneOf(call)}`}>{call.outcome ?? 'pending'}</span>
        <code>
          {call.method} {call.url}
        </code>
        <span class="muted duration">{duration(call)}</span>
        <Timeline call={call} />
      </summary>
      <Body
        title="Attempts"
        text={attempts
          .map((attempt, index) => `${index + 1}. ${attempt.outcome ?? 'pending'}  ${duration(attempt)}`)
          .join('\n')}
      />
      <Body title="Error" text={call.error} />
      <Body title="Request body" text={call.sent} />
      <Body title="Reply body" text={call.received} />
    </details>
  )
}

export function WirePanel() {
  return (
    <section class="card wire" aria-labelledby="wire-title">
      <header>
        <h2 id="wire-title">On the wire</h2>
        <button class="quiet" onClick={() => (calls.value = [])}>
          Clear
        </button>
      </header>
      {calls.value.length === 0 && (
        <p class="empty">Each call shows up here, with its attempts and bodies.</p>
      )}
      <div class="calls">
        {calls.value.map((call) => (
          <Call key={call.id} call={{ ...call }} />
        ))}
      </div>
    </section>
  )
}
