// Runs in the page, before the app. It is sent there as text, so it can use nothing from outside itself.
import type { Look, Shown } from './types.ts'

export interface Watcher {
  look(): Look
  /** The URLs that have no reply yet, and a number that grows with each request and each change of the page. */
  activity(): { pending: string[]; count: number }
}

export interface WatchedWindow {
  requestGroupWatcher: Watcher
  requestGroupShown(texts: Shown[]): Promise<void>
  requestGroupThrew(message: string): Promise<void>
}

export function watchPage(): void {
  const scope = globalThis as typeof globalThis & WatchedWindow
  const reported = new Set<string>()
  const pending = new Set<{ url: string }>()
  const observer = new MutationObserver(() => (count++, look()))
  const everything = { subtree: true, childList: true, characterData: true, attributes: true }
  let count = 0

  /** What is still fading in counts. */
  function isVisible(element: Element, animated: Element[]): boolean {
    let box: Element | null = element
    while (box && getComputedStyle(box).display === 'contents') box = box.parentElement
    if (!box) return true
    const isFading = animated.some((target) => target.contains(element))
    return box.checkVisibility({ visibilityProperty: !isFading, opacityProperty: !isFading })
  }

  function* elementsIn(root: Document | ShadowRoot): Iterable<Element> {
    for (const element of root.querySelectorAll(root === document ? 'body, body *' : '*')) {
      if (element.localName === 'request-group-devtools') continue
      yield element
      if (!element.shadowRoot) continue
      observer.observe(element.shadowRoot, everything)
      yield* elementsIn(element.shadowRoot)
    }
  }

  function textsOf(element: Element): string[] {
    const nodes = [...element.childNodes, ...(element.shadowRoot?.childNodes ?? [])]
    const own = nodes.map((node) => (node.nodeType === Node.TEXT_NODE ? node.textContent : '')).join('')
    const isTyped = element.matches('textarea, input:not([type=password], [type=checkbox], [type=radio])')
    return [
      isTyped ? (element as HTMLInputElement).value : own,
      element.matches('img, [role=img]')
        ? (element.getAttribute('alt') ?? element.getAttribute('aria-label') ?? '')
        : '',
      element.matches('[aria-invalid=true]') ? '(a field is marked as invalid)' : '',
    ]
      .map((text) => text.replace(/\s+/g, ' ').trim().slice(0, 500))
      .filter(Boolean)
  }

  const isBusy = (element: Element): boolean =>
    element.matches('[aria-busy=true], [role=progressbar], progress') &&
    (element as HTMLProgressElement).position !== 1

  function look(): Look {
    const animated = document
      .getAnimations()
      .flatMap(
        ({ effect, playState }) => (playState === 'running' && (effect as KeyframeEffect).target) || [],
      )
    const texts: Shown[] = [{ slot: 'location', text: `(the page is ${location.pathname}${location.hash})` }]
    const content: Element[] = []
    let busy = 0
    for (const element of elementsIn(document)) {
      const own = textsOf(element)
      const isContent =
        own.length > 0 || element.matches('img, svg, canvas, video, iframe, input, select, textarea')
      if ((!isContent && !isBusy(element)) || !isVisible(element, animated)) continue
      const slot = `${element.localName}.${element.getAttribute('class') ?? ''}`
      texts.push(...own.map((text) => ({ slot, text })))
      busy += Number(isBusy(element))
      content.push(element)
    }
    const fresh = texts.filter(({ slot, text }) => !reported.has(slot + text) && reported.add(slot + text))
    if (fresh.length > 0) scope.requestGroupShown(fresh).catch(() => {})
    const filled = ['main', '#root', '#app', '#__next', '#__nuxt', 'app-root'].filter((selector) => {
      const container = document.querySelector(selector)
      return content.some((element) => container?.contains(element))
    })
    return { texts, busy, hasContent: content.length > 0, filled }
  }

  function begin(url: unknown): () => void {
    const request = {
      url: URL.canParse(`${url}`, document.baseURI) ? new URL(`${url}`, document.baseURI).href : '',
    }
    pending.add(request)
    count++
    return () => void (pending.delete(request), count++)
  }

  const { fetch } = scope
  scope.fetch = (input, init) =>
    fetch(input, init).finally(begin(input instanceof Request ? input.url : input))
  const { open } = XMLHttpRequest.prototype
  XMLHttpRequest.prototype.open = function watchedOpen(
    this: XMLHttpRequest,
    ...args: [string, string | URL]
  ) {
    this.addEventListener(
      'loadstart',
      () => this.addEventListener('loadend', begin(args[1]), { once: true }),
      { once: true },
    )
    return Reflect.apply(open, this, args)
  }

  // Playwright's clock keeps what a timer throws from the page.
  for (const name of ['setTimeout', 'setInterval', 'requestAnimationFrame'] as const) {
    const schedule: Function = scope[name]
    const loud =
      (callback: Function) =>
      (...args: unknown[]) => {
        try {
          callback(...args)
        } catch (error) {
          reportError(error)
        }
      }
    Object.assign(scope, {
      [name]: (callback: unknown, ...rest: unknown[]) =>
        schedule(typeof callback === 'function' ? loud(callback) : callback, ...rest),
    })
  }

  // Playwright's own event would do, but Firefox also sends it for a request that has failed.
  function reportUnlessHandled(event: Event, thrown: any): void {
    const { port1, port2 } = new MessageChannel()
    // In a later task, once the app's own listeners have run.
    port1.onmessage = () =>
      void (event.defaultPrevented || scope.requestGroupThrew(`${thrown?.message || thrown}`).catch(() => {}))
    port2.postMessage(0)
  }
  addEventListener('unhandledrejection', (event) => reportUnlessHandled(event, event.reason))
  addEventListener('error', (event) => {
    if (!event.message?.startsWith('ResizeObserver')) reportUnlessHandled(event, event.error ?? event.message)
  })

  observer.observe(document, everything)
  scope.requestGroupWatcher = {
    look,
    activity: () => ({ pending: Array.from(pending, ({ url }) => url), count }),
  }
}
