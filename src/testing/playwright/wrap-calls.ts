// Runs in the page, and supplies what a route cannot see of a `fetch` or an XHR. It can import nothing.

export interface Wrapped {
  requestGroupCalls?: {
    /** The body of the call with this method and URL, in base64. The next such call may then start. */
    takeBody(key: string): string | undefined
    followsRedirects(key: string): boolean
  }
}

export interface WrapOptions {
  /** Whether routes come with no body at all. Otherwise they lack only the contents of files. */
  holdsBodies: boolean
  /** The reply's header that says where redirects between mocks have led. */
  finalUrlHeader: string
}

export function wrapCalls({ holdsBodies, finalUrlHeader }: WrapOptions): void {
  if ((globalThis as Wrapped).requestGroupCalls) return
  /** A larger body would break Playwright's connection to the browser. */
  const MAX_BYTES = 50_000_000
  const held = new Map<string, { base64: string; released: Promise<void>; release(): void }>()
  const notFollowing: string[] = []
  const keyOf = (method: string, url: string | URL): string =>
    `${method.toUpperCase()} ${new URL(url, document.baseURI).href.split('#')[0]}`

  ;(globalThis as Wrapped).requestGroupCalls = {
    takeBody(key) {
      const body = held.get(key)
      body?.release()
      return body?.base64
    },
    followsRedirects: (key) => !notFollowing.includes(key),
  }

  /** Keeps a body until its route asks for it, or until the function that it gives is called. */
  async function hold(key: string, bytes: ArrayBuffer): Promise<() => void> {
    if (!holdsBodies) return () => {}
    const base64 = btoa(Array.from(new Uint8Array(bytes), (byte) => String.fromCharCode(byte)).join(''))
    // Calls to one URL take turns, so that no route can get another's body.
    while (held.has(key)) await held.get(key)!.released
    let resolve: () => void
    const released = new Promise<void>((given) => (resolve = given))
    function release(): void {
      if (held.get(key)?.released === released) held.delete(key)
      resolve()
    }
    held.set(key, { base64, released, release })
    return release
  }

  function fits(size: number): boolean {
    if (size > MAX_BYTES) console.warn('request-group: a route does not get the files of a body over 50 MB')
    return size <= MAX_BYTES
  }

  function hasFiles(body: unknown): boolean {
    const parts = body instanceof FormData ? [...body.values()] : [body]
    const size = parts.reduce<number>((sum, part) => sum + (part instanceof Blob ? part.size : 0), 0)
    return size > 0 && fits(size)
  }

  /** A `Request` does not show what its body was made of. */
  function mayHaveFiles(request: Request): boolean {
    if (!request.body || request.headers.get('content-type')?.includes('json')) return false
    try {
      // Only a stream is refused in this mode, and a stream may never end.
      return !!new Request(request.clone(), { method: 'POST', mode: 'no-cors' })
    } catch {
      return false
    }
  }

  const { fetch } = globalThis

  async function sendAsBytes(request: Request): Promise<Response> {
    const body = await request.clone().arrayBuffer()
    if (holdsBodies) {
      const release = await hold(keyOf(request.method, request.url), body)
      return fetch(request).finally(release)
    }
    const { referrer, referrerPolicy } = request
    return fetch(request, fits(body.byteLength) ? { body, referrer, referrerPolicy } : undefined)
  }

  globalThis.fetch = async function wrappedFetch(input, init) {
    const request = new Request(input, init)
    const key = keyOf(request.method, request.url)
    const needsBytes = holdsBodies
      ? !['GET', 'HEAD'].includes(request.method)
      : !request.keepalive && (init?.body ? hasFiles(init.body) : mayHaveFiles(request))
    if (request.redirect !== 'follow') notFollowing.push(key)
    try {
      const response = await (needsBytes ? sendAsBytes(request) : fetch(request))
      const url = response.headers.get(finalUrlHeader)
      return url
        ? Object.defineProperties(response, { url: { value: url }, redirected: { value: true } })
        : response
    } finally {
      if (request.redirect !== 'follow') notFollowing.splice(notFollowing.indexOf(key), 1)
    }
  }

  interface Opened {
    key: string
    isAsync: boolean
    hasType?: boolean
    /** Set while the body is being read. */
    sendNow?: (() => void) | undefined
  }
  const opened = new WeakMap<XMLHttpRequest, Opened>()
  const { prototype } = XMLHttpRequest
  // oxlint-disable-next-line typescript/unbound-method -- Each is called with its `this`.
  const { open, setRequestHeader, send, abort } = prototype

  prototype.open = function (this: XMLHttpRequest, ...given: [string, string | URL, boolean?]) {
    Reflect.apply(open, this, given)
    opened.set(this, { key: keyOf(given[0], given[1]), isAsync: given.length < 3 || !!given[2] })
  }
  prototype.setRequestHeader = function (name, value) {
    setRequestHeader.call(this, name, value)
    const call = opened.get(this)
    if (call && name.toLowerCase() === 'content-type') call.hasType = true
  }
  prototype.abort = function () {
    // Only a call that has been sent gets the events of an abort.
    opened.get(this)?.sendNow?.()
    abort.call(this)
  }
  prototype.send = function (body) {
    const call = opened.get(this)
    const needsBytes = holdsBodies ? !!body && !(body instanceof Document) : hasFiles(body)
    if (!call?.isAsync || !needsBytes || /^(GET|HEAD) /.test(call.key) || this.readyState !== this.OPENED)
      return send.call(this, body)
    const isWaiting = (): boolean => opened.get(this) === call && !!call.sendNow
    const sendOnce = (sent = body): void => {
      if (!isWaiting()) return
      call.sendNow = undefined
      send.call(this, sent)
    }
    call.sendNow = sendOnce
    const encoded = new Response(body as BodyInit)
    const type = encoded.headers.get('content-type')
    encoded
      .arrayBuffer()
      .then(async (bytes) => {
        const release = await hold(call.key, bytes)
        if (!isWaiting()) return release()
        this.addEventListener('loadend', release, { once: true })
        if (type && !call.hasType) setRequestHeader.call(this, 'content-type', type)
        sendOnce(typeof body === 'string' ? body : bytes)
      })
      // The browser reports a file that cannot be read in its own way.
      .catch(() => sendOnce())
  }
}
