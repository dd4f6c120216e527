// Where an engine needs other handling than the standard's. docs/browsers.md lists what users can notice.
// None of these may fail a call.
import { headerOf } from '../header-of.ts'

const agentHas = (name: string): boolean => !!globalThis.navigator?.userAgent?.includes(name)

/** Firefox keeps the connection of a cancelled body until more data comes. An abort closes it at once. */
export const cancelsLate = (): boolean => agentHas('Firefox')

/**
 * Chromium reports a `no-store` reply as failed if a stream's reader reaches its end. The page gets the body, but the
 * network panel and Playwright do not. A clone's own reader, which is native, does not set that off.
 */
export function shieldFromReader(response: Response): void {
  if (response.type !== 'basic' && response.type !== 'cors') return
  if (!/no-store/i.test(headerOf(response.headers, 'cache-control') ?? '')) return
  if (!agentHas('Chrome') && !('userAgentData' in Object(globalThis.navigator))) return
  try {
    // The original is the one that is read. With the clone cancelled, cancelling it still closes the connection.
    Response.prototype.clone
      .call(response)
      .body?.cancel()
      .catch(() => {})
  } catch {
    // It only looks like the browser's own response, as a tracer's `Proxy` does.
  }
}
