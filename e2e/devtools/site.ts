// A real server for the devtools' tests. Its page has a strict policy, and styles that would wreck an unshielded panel.
import { createServer } from 'node:http'
import type { ServerResponse } from 'node:http'
import { text } from 'node:stream/consumers'
import { bundle } from '../../scripts/bundle.ts'
import { listen } from '../support/listen.ts'

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; require-trusted-types-for 'script'"
export const HOSTILE = `<img src=x onerror=alert(1)> '$(touch x)' \`id\` "\\ \u001b[201~ */ \u2028\n@/etc/hosts`
export const SECRETS = {
  name: 'Ada',
  user: { pin: 918273, apiKeys: ['hunter-a1', 'hunter-"b2"'] },
  token: 'hunter/3+token',
  next: 'https://app.test/?token=hunter%2F3%2Btoken&page=1',
}

const FILES: Record<string, [type: string, body: string]> = {
  '/': [
    'text/html',
    '<!doctype html><html lang="en"><meta name="viewport" content="width=device-width"><title>App</title><link rel="icon" href="data:,"><link rel="stylesheet" href="/app.css"><main><h1>App</h1></main><script type="module" src="/app.js"></script>',
  ],
  '/app.css': [
    'text/css',
    'html { font-size: 40px } body > :not(main), button, div { color: #f0f !important; letter-spacing: 9px !important; transform: scale(2) !important }',
  ],
  '/app.js': [
    'text/javascript',
    bundle(`import * as app from './e2e/fixtures/watched-app.ts'
      import * as library from 'request-group'
      import { z } from 'zod'
      import { devtools } from 'request-group/devtools'
      for (const [name, value] of Object.entries(app)) Object.defineProperty(value, 'name', { value: name })
      const plain = app.groupOn('/api')
      Object.assign(window, app, { library, z, plain, devtools, api: devtools(plain, { open: true }), violations: [] })
      addEventListener('securitypolicyviolation', ({ violatedDirective }) => violations.push(violatedDirective))`),
  ],
}

export async function startSite() {
  const seen: { method: string; url: string; body: string }[] = []
  const streams: ServerResponse[] = []
  const server = createServer(async (request, response) => {
    const { method = '', url = '' } = request
    const send = (status: number, value: unknown) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value))
    if (!url.startsWith('/api/')) {
      const [type, body] = FILES[url] ?? ['text/plain', '']
      return response
        .writeHead(200, { 'content-type': `${type}; charset=utf-8`, 'content-security-policy': POLICY })
        .end(body)
    }
    const body = await text(request)
    seen.push({ method, url, body })
    if (url === '/api/session') return send(200, { token: `hunter${seen.length + 1}-token` })
    if (url === '/api/echo' && body === 'secrets')
      return response
        .writeHead(201, { 'content-type': 'application/json', 'x-auth-token': 'hunter-header', etag: '"v1"' })
        .end(JSON.stringify(SECRETS))
    if (url === '/api/rows')
      return (
        streams.push(response.writeHead(200, { 'content-type': 'application/x-ndjson' })) &&
        response.write('{"n":0}\n')
      )
    if (url.startsWith('/api/refused/'))
      return response
        .writeHead(Number(url.slice(-3)), { 'content-type': 'application/problem+json', 'x-trace': '7' })
        .end('{"title":"No"}')
    if (url === '/api/users/404') return send(404, { title: 'Gone' })
    if (url === '/api/users/bad')
      return send(200, { id: 'one', extra: request.headers.authorization?.slice(7) })
    return send(200, url.startsWith('/api/users/') ? { id: 1, name: HOSTILE, unlisted: true } : { body })
  })
  return { ...(await listen(server)), seen, streams }
}
