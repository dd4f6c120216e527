import { createServer } from 'node:http'
import type { TestProject } from 'vitest/node'
import { listen } from './listen.ts'
import { handleStub } from './stub-server.ts'

declare module 'vitest' {
  interface ProvidedContext {
    origins: { main: string; other: string }
  }
}

export default async function startServers(project: TestProject): Promise<() => void> {
  const main = await listen(createServer(handleStub))
  const other = await listen(createServer(handleStub))
  project.provide('origins', { main: main.origin, other: other.origin })
  return () => [main, other].forEach((server) => server.close())
}
