// A route may come without its request's body: always in a stock Firefox, for a `Blob` in WebKit, and for a
// file from disk in Chromium. Nor does it say whether its call follows redirects. So the page's calls are wrapped.
import type { BrowserContext, Page, Route } from '@playwright/test'
import { wrapCalls } from './wrap-calls.ts'
import type { Wrapped } from './wrap-calls.ts'

export const FINAL_URL_HEADER = 'x-request-group-url'

const holding = new WeakSet<BrowserContext>()

export async function prepareBodies(target: Page | BrowserContext): Promise<void> {
  const isPage = 'context' in target
  const context = isPage ? target.context() : target
  const holdsBodies = context.browser()?.browserType().name() !== 'chromium'
  const options = { holdsBodies, finalUrlHeader: FINAL_URL_HEADER }
  await target.addInitScript(wrapCalls, options)
  await Promise.all((isPage ? [target] : target.pages()).map((page) => page.evaluate(wrapCalls, options)))
  if (holdsBodies) holding.add(context)
}

const keyOf = (route: Route): string => `${route.request().method().toUpperCase()} ${route.request().url()}`

export async function bodyOf(route: Route): Promise<Buffer | null> {
  const sent = route.request()
  const frame = sent.serviceWorker() ? undefined : sent.frame()
  if (!frame || !holding.has(frame.page().context())) return sent.postDataBuffer()
  // A form or a beacon may be sent as its page goes away.
  const base64 = await frame
    .evaluate((key) => (globalThis as Wrapped).requestGroupCalls?.takeBody(key), keyOf(route))
    .catch(() => undefined)
  return base64 ? Buffer.from(base64, 'base64') : sent.postDataBuffer()
}

/** False for a `fetch` whose `redirect` is `'manual'` or `'error'`. */
export async function followsRedirects(route: Route): Promise<boolean> {
  const sent = route.request()
  if (sent.resourceType() !== 'fetch' || sent.serviceWorker()) return true
  const follows = await sent
    .frame()
    .evaluate((key) => (globalThis as Wrapped).requestGroupCalls?.followsRedirects(key), keyOf(route))
    .catch(() => undefined)
  return follows ?? true
}
