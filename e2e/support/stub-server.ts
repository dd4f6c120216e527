// A real HTTP server whose replies a test scripts over HTTP, so that one test runs in Node and in a browser.
import { createHash, randomUUID } from 'node:crypto'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { gzipSync } from 'node:zlib'

export interface Reply {
  /** Answers whenever the request has these headers. Other replies are used in order, and the last repeats. */
  when?: Record<string, string>
  status?: number
  headers?: Record<string, string>
  json?: unknown
  /** Text, or bytes. */
  body?: string | number[]
  /** Sends the body this many times over. */
  times?: number
  gzip?: boolean
  /** Sends the body in thirds, with this many milliseconds between them. */
  pause?: number
  /** Milliseconds before the headers. */
  delay?: number
  /** In place of a clean end: hold the connection, cut it, or repeat the body until the client leaves. */
  end?: 'stall' | 'cut' | 'repeat'
  /** Cuts the connection before any header. */
  reset?: boolean
  /** Refuses cross-origin calls. */
  noCors?: boolean
}

export interface Received {
  method: string
  /** The path and query after the stub's own URL. */
  url: string
  headers: Record<string, string | undefined>
  /** The first 64 KiB. */
  body: string
  size: number
  sha256: string
  httpVersion: string
  closed: boolean
}

const stubs = new Map<string, { replies: Reply[]; received: Received[] }>()

function allowCors({ headers }: IncomingMessage, response: ServerResponse): void {
  response.setHeader('access-control-allow-origin', headers.origin ?? '*')
  response.setHeader('access-control-allow-methods', headers['access-control-request-method'] ?? '*')
  response.setHeader('access-control-allow-headers', headers['access-control-request-headers'] ?? '*')
  response.setHeader('access-control-expose-headers', '*')
}

function pick(replies: Reply[], headers: IncomingMessage['headers']): Reply {
  const matching = replies.find(
    ({ when }) => when && Object.entries(when).every(([name, value]) => headers[name] === value),
  )
  const queue = replies.filter(({ when }) => !when)
  if (!matching && queue.length > 1) replies.splice(replies.indexOf(queue[0]!), 1)
  return matching ?? queue[0] ?? {}
}

function reset(response: ServerResponse): void {
  // Firefox silently repeats a request that gets no byte back, so it gets headers that it must refuse.
  if (!response.req.headers['user-agent']?.includes('Firefox')) return void response.destroy()
  response.socket?.end('HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\n')
}

function cut(response: ServerResponse): void {
  // WebKitGTK takes an orderly close in the middle of a body for its end, so it gets a reset.
  if (/Version\/.* Safari/.test(response.req.headers['user-agent'] ?? '')) response.socket?.resetAndDestroy()
  else response.destroy()
}

async function answer(reply: Reply, response: ServerResponse): Promise<unknown> {
  if (reply.delay) await sleep(reply.delay, undefined, { ref: false })
  if (reply.reset) return reset(response)

  const once = Buffer.from('json' in reply ? JSON.stringify(reply.json) : (reply.body ?? ''))
  const plain = Buffer.alloc(once.length * (reply.times ?? 1), once.length ? once : 0)
  const body = reply.gzip ? gzipSync(plain) : plain
  // Under `Connection: close`, older versions of Node take a cut body for a whole one.
  if (reply.end === 'cut' && response.req.headers['user-agent'] === 'node')
    response.setHeader('connection', 'keep-alive')
  response.writeHead(reply.status ?? 200, {
    ...('json' in reply && { 'content-type': 'application/json' }),
    ...(reply.gzip && { 'content-encoding': 'gzip' }),
    'cache-control': 'no-store',
    // Otherwise a browser holds the first bytes back to guess their type.
    'x-content-type-options': 'nosniff',
    ...reply.headers,
  })
  if (reply.pause) {
    const third = Math.ceil(body.length / 3)
    for (const start of [0, third, third * 2])
      await sleep(reply.pause).then(() => response.write(body.subarray(start, start + third)))
    return response.end()
  }
  if (!reply.end) return response.end(body)

  response.flushHeaders()
  const write = () => new Promise((resolve) => response.write(body, resolve))
  await write()
  // A browser drops what it has not yet handed to the page when the connection breaks.
  if (reply.end === 'cut') return sleep(150).then(() => cut(response))
  const stopAt = Date.now() + 60_000
  while (reply.end === 'repeat' && !response.destroyed && Date.now() < stopAt)
    await write().then(() => sleep(0))
}

export async function handleStub(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
  const [, route, id = '', url = ''] = /^\/(\w+)\/?([\w-]*)(.*)$/.exec(request.url!) ?? []
  const stub = stubs.get(id)
  // On a reused connection a browser silently repeats a failed request, which would upset the counts.
  if (request.httpVersion === '1.1') response.setHeader('connection', 'close')
  if (route !== 'stub' || !stub?.replies[0]?.noCors) allowCors(request, response)
  if (request.headers['access-control-request-method']) return response.end()

  const body = await buffer(request).catch(() => undefined)
  if (!body) return
  if (route === 'script') {
    const created = randomUUID()
    stubs.set(created, { replies: JSON.parse(body.toString()), received: [] })
    return response.end(created)
  }
  if (!stub) return response.writeHead(404).end()
  if (route === 'received') return response.end(JSON.stringify(stub.received))

  const received: Received = {
    method: request.method!,
    url,
    headers: request.headers as Received['headers'],
    body: body.toString('utf8', 0, 2 ** 16),
    size: body.length,
    sha256: createHash('sha256').update(body).digest('hex'),
    httpVersion: request.httpVersion,
    closed: false,
  }
  stub.received.push(received)
  response.on('close', () => (received.closed = true))
  return answer(pick(stub.replies, request.headers), response)
}
