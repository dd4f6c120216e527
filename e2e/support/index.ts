// What the tests beside the source share. It runs in Node and in browsers.
import { ApiRequest, createClient } from 'request-group'
import { expect, inject } from 'vitest'
import type { Received, Reply } from './stub-server.ts'

/** Scripts the replies of a URL on the test server. */
export async function serve(...replies: Reply[]) {
  const origins = inject('origins')
  const { main } = origins
  const id = await (await fetch(`${main}/script`, { method: 'POST', body: JSON.stringify(replies) })).text()
  const url = `${main}/stub/${id}`
  const received = async (): Promise<Received[]> =>
    (await fetch(`${main}/received/${id}`, { cache: 'no-store' })).json()

  return {
    url,
    /** The same stub on another origin. */
    urlOn: (origin: keyof typeof origins) => `${origins[origin]}/stub/${id}`,
    api: createClient({ baseUrl: url }),
    received,
    last: async () => (await received()).at(-1)!,
    count: async () => (await received()).length,
    /** Waits until the server has seen requests, and every one's connection has closed. */
    expectClosed: () =>
      expect.poll(async () => [...new Set((await received()).map(({ closed }) => closed))]).toEqual([true]),
  }
}

/** A request class with these statics. The default is `GET /`. */
export function endpoint(statics: object = {}): any {
  return Object.assign(class extends ApiRequest<unknown> {}, { method: 'GET', path: '/' }, statics)
}

/** A request of a class made for it. */
export function request(statics: object = {}, input?: object): any {
  return new (endpoint(statics))(input)
}

/** The error that a promise rejects with. */
export function failure(promise: Promise<unknown>): Promise<any> {
  return promise.then(
    (value) => expect.unreachable(`expected a rejection, and got ${JSON.stringify(value)}`),
    (error) => error,
  )
}

/** The `Request` that a call hands to its transport. */
export async function outgoing(call: any, settings: object = {}): Promise<Request> {
  let seen: Request
  const fetch = (sent: Request) => ((seen = sent), new Response())
  await createClient({ baseUrl: 'http://api.test', ...settings, fetch }).sendRaw(call)
  return seen!
}

/** Everything that an iterable gives, and the error that ends it, if any. */
export async function drain(
  iterable: AsyncIterable<any> | Promise<any>,
): Promise<{ items: any[]; error?: any }> {
  const items = []
  try {
    for await (const item of await iterable) items.push(item)
    return { items }
  } catch (error) {
    return { items, error }
  }
}

/** What a format reads from a reply whose bytes arrive cut at these places. */
export function readInChunks(response: unknown, body: string | Uint8Array, cuts: number[] = []) {
  const bytes = typeof body === 'string' ? new TextEncoder().encode(body) : body
  const ends = [...cuts.map((cut) => cut % (bytes.length + 1)).toSorted((a, b) => a - b), bytes.length]
  const chunks = new ReadableStream({
    start(controller) {
      ends.forEach((end, index) => controller.enqueue(bytes.slice(ends[index - 1] ?? 0, end)))
      controller.close()
    },
  })
  const fetch = () => new Response(chunks)
  return drain(createClient({ baseUrl: 'http://api.test', fetch }).send(request({ response })))
}

export const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms))

/** For fast-check: the same cases on every run. */
export const seeded = { seed: 20_261_220, numRuns: 300 }
