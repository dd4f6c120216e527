import type { Pristine } from './builtins.ts'

/** The page knows of a request before Playwright does, so a page that has just begun one is not taken to be at rest. */
export function watchRequests(pristine: Pristine): { pending: Set<{ url: string }>; count: number } {
  const requests = { pending: new Set<{ url: string }>(), count: 0 }

  function begin(url: unknown): () => void {
    const request = {
      url: URL.canParse(`${url}`, document.baseURI) ? new URL(`${url}`, document.baseURI).href : '',
    }
    requests.pending.add(request)
    requests.count++
    return () => pristine(() => void (requests.pending.delete(request), requests.count++))
  }

  const { fetch } = globalThis
  const { apply } = Reflect
  globalThis.fetch = (input, init) => {
    const reply = fetch(input, init)
    return pristine(() => reply.finally(begin(input instanceof Request ? input.url : input)))
  }
  const { open } = XMLHttpRequest.prototype
  XMLHttpRequest.prototype.open = function watchedOpen(
    this: XMLHttpRequest,
    ...args: [string, string | URL]
  ) {
    const follow = () => pristine(() => this.addEventListener('loadend', begin(args[1]), { once: true }))
    pristine(() => this.addEventListener('loadstart', follow, { once: true }))
    return apply(open, this, args)
  }
  return requests
}
