import type { PageError } from '../observed.ts'
import type { Pristine } from './builtins.ts'

/** Reports what the page throws, and the programming errors that a framework catches and logs. */
export function watchErrors(pristine: Pristine, report: (error: PageError) => void): void {
  const PROGRAMMING_ERROR = /^(TypeError|ReferenceError|RangeError)\b/
  // Each engine's words for a `fetch` that failed, which is a `TypeError` too.
  const FAILED_FETCH = /failed to fetch|networkerror|network error|network request failed|load failed/i

  const describe = (how: PageError['how'], thrown: any): PageError => ({
    how,
    message: `${thrown?.message || thrown}`.split('\n')[0]!,
    name: typeof thrown?.name === 'string' ? thrown.name : undefined,
    stack: typeof thrown?.stack === 'string' ? thrown.stack : undefined,
  })

  // Playwright's own event will not do in Firefox, which also sends it for what the app has handled.
  function reportUnlessHandled(event: Event, thrown: unknown): void {
    const { port1, port2 } = new MessageChannel()
    // In a later task, once the app's own listeners have run.
    port1.onmessage = () => {
      if (!event.defaultPrevented)
        pristine(() => report({ ...describe('uncaught', thrown), isThrown: event.type === 'error' }))
    }
    port2.postMessage(0)
  }
  addEventListener('unhandledrejection', (event) => reportUnlessHandled(event, event.reason))
  addEventListener('error', (event) => {
    if (!pristine(() => event.message?.startsWith('ResizeObserver')))
      reportUnlessHandled(event, event.error ?? event.message)
  })

  function reportLogged(values: unknown[]): void {
    for (const value of values) {
      // AngularJS and others log the stack as text.
      const text =
        value instanceof Error ? `${value.name}: ${value.message}` : typeof value === 'string' ? value : ''
      if (!PROGRAMMING_ERROR.test(text) || FAILED_FETCH.test(text)) continue
      report(describe('caught and logged', value instanceof Error ? value : { message: text, stack: text }))
    }
  }
  const { error: log } = console
  const { apply } = Reflect
  console.error = (...values: unknown[]) => {
    pristine(() => reportLogged(values))
    apply(log, console, values)
  }
}
