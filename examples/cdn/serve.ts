// The three origins of the example: the page, a stand-in for a CDN, and an API.
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'

type Files = Record<string, [type: string, body: string, isOpenToOtherOrigins?: true]>

const read = (path: string): string => readFileSync(new URL(path, import.meta.url), 'utf8')

function serve(port: number, files: Files): void {
  createServer(({ url = '' }, response) => {
    const [type, body, isOpen] = files[url] ?? ['text/plain', 'Not found']
    response.writeHead(url in files ? 200 : 404, {
      'content-type': type,
      ...(isOpen && { 'access-control-allow-origin': '*' }),
    })
    response.end(body)
  }).listen(port, '127.0.0.1')
}

serve(4523, {
  '/users/1': ['application/json', '{ "name": "Ada" }', true],
  '/private': ['application/json', '{}'],
})
serve(4522, {
  '/request-group.min.js': ['text/javascript', read('../../dist/request-group.min.js'), true],
  '/request-group-devtools.min.js': [
    'text/javascript',
    read('../../dist/request-group-devtools.min.js'),
    true,
  ],
})
serve(4521, {
  '/': ['text/html', read('index.html')],
  '/app.js': ['text/javascript', read('app.js')],
  '/style.css': ['text/css', read('style.css')],
})
console.log('Open http://127.0.0.1:4521/')
