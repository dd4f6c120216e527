// Outside Chromium, a route may come without its request's body: always in a stock Firefox, and for a
// `Blob` in WebKit. So the page's `fetch` keeps each body until the route asks for it.
import type { BrowserContext, Page, Route } from '@playwright/test'

type Holder = { requestGroupBody?: (key: string) => string | undefined }

const prepared = new WeakSet<BrowserContext>()

/** Runs in the page. */
function holdBodies(): void {
  if ((globalThis as Holder).requestGroupBody) return
  const { fetch } = globalThis
  const held = new Map<string, { base64: string; released: Promise<void>; release(): void }>()

  ;(globalThis as Holder).requestGroupBody = (key) => {
    const body = held.get(key)
    body?.release()
    return body?.base64
  }

  globalThis.fetch = async function fetchHoldingBody(input, init) {
    const request = new Request(input, init)
    if (['GET', 'HEAD'].includes(request.method)) return fetch(request)
    const bytes = new Uint8Array(await request.clone().arrayBuffer())
    const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))
    // Calls to one URL take turns, so that no route can get another's body.
    const key = `${request.method} ${request.url.split('#')[0]}`
    while (held.has(key)) await held.get(key)!.released
    let resolve: () => void
    const released = new Promise<void>((given) => (resolve = given))
    function release(): void {
      if (held.get(key)?.released === released) held.delete(key)
      resolve()
    }
    held.set(key, { base64, released, release })
    return fetch(request).finally(release)
  }
}

export async function prepareBodies(target: Page | BrowserContext): Promise<void> {
  const isPage = 'context' in target
  if ((isPage ? target.context() : target).browser()?.browserType().name() === 'chromium') return
  await target.addInitScript(holdBodies)
  await Promise.all((isPage ? [target] : target.pages()).map((page) => page.evaluate(holdBodies)))
  prepared.add(isPage ? target.context() : target)
}

export async function bodyOf(route: Route): Promise<Buffer | null> {
  const sent = route.request()
  const frame = sent.serviceWorker() ? undefined : sent.frame()
  if (!frame || !prepared.has(frame.page().context())) return sent.postDataBuffer()
  // A form or a beacon may be sent as its page goes away.
  const base64 = await frame
    .evaluate((key) => (globalThis as Holder).requestGroupBody?.(key), `${sent.method()} ${sent.url()}`)
    .catch(() => undefined)
  return base64 ? Buffer.from(base64, 'base64') : sent.postDataBuffer()
}
