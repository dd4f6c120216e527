import { createServer } from 'node:http'
import { createSecureServer } from 'node:http2'
import { createServer as createHttpsServer } from 'node:https'
import { generate } from 'selfsigned'
import type { TestProject } from 'vitest/node'
import { listen } from './listen.ts'
import { handleStub } from './stub-server.ts'

declare module 'vitest' {
  interface ProvidedContext {
    /** All four serve the same stubs. `https` speaks HTTP/1.1. */
    origins: { main: string; other: string; https: string; http2: string }
  }
}

export default async function startServers(project: TestProject): Promise<() => void> {
  const { private: key, cert } = await generate([{ name: 'commonName', value: '127.0.0.1' }], {
    algorithm: 'sha256',
  })
  const main = await listen(createServer(handleStub))
  const other = await listen(createServer(handleStub))
  const https = await listen(createHttpsServer({ key, cert }, handleStub), 'https')
  const http2 = await listen(createSecureServer({ key, cert }, handleStub as never), 'https')
  project.provide('origins', {
    main: main.origin,
    other: other.origin,
    https: https.origin,
    http2: http2.origin,
  })
  return () => [main, other, https, http2].forEach((server) => server.close())
}
