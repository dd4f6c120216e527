// A real server for one test: the page that the test gives, and an API that notes what it gets.
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { test as base } from 'request-group/playwright'
import { listen } from '../support/listen.ts'
import type { Listening } from '../support/listen.ts'

const FRAME = '<!doctype html><title>Shop</title><link rel="icon" href="data:,"><h1>Shop</h1>'
const FRUIT: Record<string, string> = { a: 'Apricot', b: 'Blueberry' }

function replyTo({ pathname, searchParams }: URL): object {
  if (pathname === '/api/search') return { name: FRUIT[searchParams.get('q')!] }
  if (pathname.startsWith('/api/fruit/')) return { name: pathname.endsWith('1') ? FRUIT.a : FRUIT.b }
  return { name: pathname === '/api/me' ? 'Ada' : 'Open' }
}

function startShop(html: string, script: string, calls: string[]): Promise<Listening> {
  return listen(
    createServer(async (request, response) => {
      const url = new URL(request.url!, 'http://127.0.0.1')
      const send = (type: string, body: string) => response.writeHead(200, { 'content-type': type }).end(body)
      if (url.pathname === '/app.js') return send('text/javascript', script)
      if (!url.pathname.startsWith('/api/')) return send('text/html; charset=utf-8', FRAME + html)
      calls.push(`${request.method} ${request.url} ${await text(request)}`.trim())
      return send('application/json', JSON.stringify(replyTo(url)))
    }),
  )
}

export const test = base.extend<{
  /** Serves `html`, and `script` as /app.js. `calls` has the method, URL and body of each call of the API. */
  shop: (html: string, script?: string) => Promise<{ url: string; calls: string[] }>
  /** What is written with `console.log` or `console.warn`. */
  printed: string[]
}>({
  viewport: { width: 640, height: 360 },
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async shop({}, use) {
    const servers: Listening[] = []
    await use(async (html, script = '') => {
      const calls: string[] = []
      servers.push(await startShop(html, script, calls))
      return { url: servers.at(-1)!.origin, calls }
    })
    for (const server of servers) server.close()
  },
  // oxlint-disable-next-line no-empty-pattern
  async printed({}, use) {
    const { log, warn } = console
    const lines: string[] = []
    console.log = console.warn = (line) => lines.push(line)
    await use(lines)
    Object.assign(console, { log, warn })
  },
})

interface End {
  outcomes: { verdict: string }[]
  findings?: { kind: string }[]
  message?: string
}

export const LOGIC = { tag: '@logic' }

/** A sweep's result or its error, with the kinds of its findings, or else its verdicts, as `found`. */
export async function ended(sweeping: Promise<End>) {
  const end: End = await sweeping.catch((error) => error)
  if (!end.outcomes) throw end
  const found = end.findings?.map(({ kind }) => kind) ?? end.outcomes.map(({ verdict }) => verdict)
  return { ...end, found, message: end.message }
}
