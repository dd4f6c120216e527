// Runs in the page, and supplies what a route cannot see of a `fetch` or an XHR. It can import nothing.

export interface Wrapped {
  requestGroupCalls?: {
    /** The body of the call with this method and URL, in base64. The next such call may then start. */
    takeBody(key: string): string | undefined
    followsRedirects(key: string): boolean
  }
}

export interface WrapOptions {
  /** Whether routes come with no body at all. Otherwise they lack only the contents of files from disk. */
  holdsBodies: boolean
  /** The reply's header that says where redirects between mocks have led. */
  finalUrlHeader: string
}

export function wrapCalls({ holdsBodies, finalUrlHeader }: WrapOptions): void {
  if ((globalThis as Wrapped).requestGroupCalls) return
  // As they are before the page's scripts run, since those may declare or replace any of them.
  const { URL, Response, Blob, File, FormData, Document, Promise, Uint8Array, Reflect, btoa } = globalThis
  const { defineProperties } = Object
  const { fromCharCode } = String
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
    let text = ''
    for (const byte of new Uint8Array(bytes)) text += fromCharCode(byte)
    const base64 = btoa(text)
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

  function isFormWithFiles(body: unknown): body is FormData {
    const parts = body instanceof FormData ? [...body.values()] : []
    const size = parts.reduce((sum, part) => sum + (part instanceof Blob ? part.size : 0), 0)
    return size > 0 && fits(size)
  }

  function asBlob(form: FormData): Blob {
    const boundary = `----formboundary${crypto.getRandomValues(new Uint32Array(3)).join('')}`
    const withCrLf = (text: string): string => text.replace(/\r\n?|\n/g, '\r\n')
    const quoted = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`
    const parts: BlobPart[] = []
    for (const [name, value] of form) {
      const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(withCrLf(name))}`
      if (typeof value === 'string') parts.push(`${head}\r\n\r\n${withCrLf(value)}\r\n`)
      else {
        const type = value.type || 'application/octet-stream'
        parts.push(`${head}; filename=${quoted(value.name)}\r\nContent-Type: ${type}\r\n\r\n`, value, '\r\n')
      }
    }
    return new Blob([...parts, `--${boundary}--\r\n`], { type: `multipart/form-data; boundary=${boundary}` })
  }

  /** A route gets the whole of a `Blob`, and making one takes no wait, so the call still leaves at once. */
  function withFilesAsBlob<Body>(body: Body): Body | Blob {
    if (body instanceof File && fits(body.size)) return new Blob([body], { type: body.type })
    return isFormWithFiles(body) ? asBlob(body) : body
  }

  const { fetch } = globalThis
  let lastRead: Promise<unknown> = Promise.resolve()

  /** Gives bodies in the order of their calls, however long each takes to read. */
  function readInTurn(message: Request | Response): Promise<ArrayBuffer> {
    const read = lastRead.then(() => message.arrayBuffer())
    lastRead = read.catch(() => {})
    return read
  }

  async function sendHeld(request: Request): Promise<Response> {
    const release = await hold(keyOf(request.method, request.url), await readInTurn(request.clone()))
    try {
      return await fetch(request)
    } finally {
      release()
    }
  }

  // Only its constructor sees what a request's body is made of. Chromium turns the form of a request that is cloned
  // into a `Blob`. Other forms are left alone, since a later call may overtake a `Blob`.
  if (!holdsBodies)
    globalThis.Request = globalThis.Request.prototype.constructor = new Proxy(globalThis.Request, {
      construct(native, given, subclass) {
        const request: Request = Reflect.construct(native, given, subclass)
        if (isFormWithFiles(given[1]?.body)) request.clone()
        return request
      },
    })

  const { Request } = globalThis
  globalThis.fetch = async function wrappedFetch(input, init) {
    const request = new Request(input, init)
    const key = keyOf(request.method, request.url)
    const isHeld = holdsBodies && !['GET', 'HEAD'].includes(request.method)
    if (request.redirect !== 'follow') notFollowing.push(key)
    try {
      const response = await (isHeld ? sendHeld(request) : fetch(request))
      const url = response.headers.get(finalUrlHeader)
      return url ? defineProperties(response, { url: { value: url }, redirected: { value: true } }) : response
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
    if (!holdsBodies) return send.call(this, withFilesAsBlob(body))
    const needsBytes = !!body && !(body instanceof Document)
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
    readInTurn(encoded)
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
