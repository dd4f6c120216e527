import { createServer } from 'node:http'
import { extname } from 'node:path'
import { listen } from './listen.ts'
import type { Listening } from './listen.ts'

const TYPES: Record<string, string | undefined> = {
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
}

/** A static site from memory. `asked` lists the paths that reached it. */
export async function serveFiles(
  files: Record<string, string | Uint8Array>,
  headers: Record<string, string> = {},
): Promise<Listening & { asked: string[] }> {
  const asked: string[] = []
  const server = createServer(({ url = '' }, response) => {
    const path = url.split('?')[0]!
    const file = files[path] ?? files[`${path}index.html`]
    asked.push(path)
    response.writeHead(file === undefined ? 404 : 200, {
      'content-type': TYPES[extname(path)] ?? 'text/html; charset=utf-8',
      ...headers,
    })
    response.end(file)
  })
  return { ...(await listen(server)), asked }
}
