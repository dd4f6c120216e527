import { signal } from '@preact/signals'
import { Title } from '../ui/navigation.tsx'
import { BadReply, Mistake, Retry } from './trials.tsx'

const TRIALS = [
  { action: 'Fail a call', hint: 'and watch it retry', title: 'A fault, and its retry', Trial: Retry },
  {
    action: 'Break a reply',
    hint: 'and see its schema catch it',
    title: 'A reply that fails its schema',
    Trial: BadReply,
  },
  {
    action: 'Write a wrong call',
    hint: 'and read the compiler',
    title: 'A call that does not compile',
    Trial: Mistake,
  },
]

/** `run` differs for each click, so that the same trial starts again. */
const chosen = signal<(typeof TRIALS)[number] & { run: number; opener: HTMLElement }>()
let runs = 0

export function Intro() {
  return (
    <section class="intro" aria-label="About request-group">
      <p>
        <strong>A typed REST client for the browser:</strong> describe an endpoint once, as a class, and it
        drives your calls, your mocks and your tests.
      </p>
      <div role="group" aria-label="Things to try">
        {TRIALS.map((trial) => (
          <button
            key={trial.action}
            aria-expanded={chosen.value?.Trial === trial.Trial}
            onClick={({ currentTarget }) => (chosen.value = { ...trial, run: ++runs, opener: currentTarget })}
          >
            <strong>{trial.action}</strong> <span class="muted">{trial.hint}</span>
          </button>
        ))}
      </div>
    </section>
  )
}

export function Outcome() {
  if (!chosen.value) return null
  const { title, Trial, run, opener } = chosen.value

  function close(): void {
    chosen.value = undefined
    opener.focus()
  }

  return (
    <section key={run} class="card outcome" aria-label={title} aria-live="polite">
      <header>
        <Title>{title}</Title>
        <button class="quiet" onClick={close}>
          Close
        </button>
      </header>
      <Trial />
    </section>
  )
}
