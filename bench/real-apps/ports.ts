import { createServer } from 'node:net'
import { listen } from '../../e2e/support/listen.ts'

/** Free loopback ports, for an app that needs more than the one of its page. */
export async function freePorts(count: number): Promise<number[]> {
  const servers = await Promise.all(Array.from({ length: count }, () => listen(createServer())))
  for (const { close } of servers) close()
  return servers.map(({ origin }) => Number(new URL(origin).port))
}
