// A stand-in for your API. It counts the requests to each URL.
import { createServer } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'

const counts = {}

createServer(async ({ url, headers }, response) => {
  const answer = (status, body) =>
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body))
  if (url === '/counts') return answer(200, counts)
  counts[url] = (counts[url] ?? 0) + 1
  if (url.startsWith('/counter/')) return answer(200, { count: counts[url] })

  // A token is a name, a dot and its state. The session cookie is the name.
  await sleep(200)
  if (url === '/session') {
    const name = /session=(\w+)/.exec(headers.cookie ?? '')?.[1]
    return name ? answer(200, { token: `${name}.fresh` }) : answer(401, { title: 'Sign in first' })
  }
  const name = /^Bearer (\w+)\.fresh$/.exec(headers.authorization ?? '')?.[1]
  return name ? answer(200, { name }) : answer(401, { title: 'The token has expired' })
}).listen(process.env.PORT ?? 4000, '127.0.0.1')
