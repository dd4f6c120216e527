// The steps that a benchmark can run in the page.
import { contenders } from './contenders.ts'
import type { Contender, Name } from './contenders.ts'

declare function gc(): void

const USER = { id: 7, name: 'Ada Lovelace', email: 'ada@example.com', roles: ['admin', 'author'] }
const QUERY = { fields: 'name', limit: 10 }

const tasks = {
  get: (client: Contender, index: number) => client.get(`${index}`, QUERY, 'abc'),
  post: (client: Contender) => client.post(USER),
  '10mb': (client: Contender) => client.get('10mb', QUERY, 'abc'),
  '100mb': (client: Contender) => client.get('100mb', QUERY, 'abc'),
}

export type Task = keyof typeof tasks

export const names = (): Name[] => Object.keys(contenders) as Name[]

// Some clients keep the `fetch` that they first saw, so none is made before a stub is in place.
const clients: Partial<Record<Name, Contender>> = {}
const clientOf = (name: Name): Contender => (clients[name] ??= contenders[name](`${location.origin}/v1`))

export function stubFetch(): void {
  const body = JSON.stringify(USER)
  const headers = { 'content-type': 'application/json', 'content-length': `${body.length}` }
  window.fetch = async () => new Response(body, { headers })
}

export const callOnce = (name: Name, task: Task): Promise<unknown> => tasks[task](clientOf(name), 0)

/** The milliseconds that one of `count` calls in a row takes. */
export async function time(name: Name, task: Task, count: number): Promise<number> {
  const client = clientOf(name)
  // A large reply leaves garbage that the next client would pay for. Among small calls a forced
  // collection only adds noise, because it also drops optimised code.
  if (task.endsWith('mb')) gc()
  const start = performance.now()
  for (let index = 0; index < count; index++) {
    if (typeof (await tasks[task](client, index)) !== 'object') throw new Error(`${name} parsed nothing`)
  }
  return (performance.now() - start) / count
}

export { heapAfterCalls } from './shared-signal.ts'
