// The functions that a program has beside the package's exports.
import { now } from './clock.ts'
import { plainOf, shapeMaker } from './plain.ts'

export type Seen = Record<string, any>

/** What a stub server does with one request. */
interface Answer {
  status?: number
  headers?: Record<string, string>
  json?: unknown
  text?: string
  /** Milliseconds before the headers. */
  after?: number
  /** There is no reply, but a network error. */
  drops?: boolean
  /** The bytes at which the body is cut into pieces, and the wait before each piece. */
  cuts?: number[]
  gap?: number
  /** The byte at which the body stops, and how. */
  stopAt?: number
  end?: 'error' | 'hang'
}

const sleep = (delay: number) => new Promise((resolve) => setTimeout(resolve, delay))

function bodyOf(answer: Answer, signal: AbortSignal): ReadableStream {
  const bytes = new TextEncoder().encode(answer.text ?? JSON.stringify(answer.json)).slice(0, answer.stopAt)
  const ends = [...(answer.cuts ?? []).filter((cut) => cut < bytes.length), bytes.length]
  const pieces = ends.map((end, index) => bytes.slice(ends[index - 1] ?? 0, end))
  return new ReadableStream({
    start: (controller) => signal.addEventListener('abort', () => controller.error(signal.reason)),
    async pull(controller) {
      if (answer.gap) await sleep(answer.gap)
      if (pieces.length > 0) controller.enqueue(pieces.shift())
      else if (answer.end === 'error') controller.error(new TypeError('terminated'))
      else if (answer.end === 'hang') await new Promise(() => {})
      else controller.close()
    },
  })
}

async function respond(answer: Answer, { signal, method }: Request): Promise<Response> {
  signal.throwIfAborted()
  if (answer.after)
    await new Promise((resolve, reject) => {
      setTimeout(resolve, answer.after)
      signal.addEventListener('abort', () => reject(signal.reason))
    })
  if (answer.drops) throw new TypeError('fetch failed')
  const { status = 200 } = answer
  const headers = { ...('json' in answer && { 'content-type': 'application/json' }), ...answer.headers }
  const isEmpty = method === 'HEAD' || [204, 205, 304].includes(status)
  return new Response(isEmpty ? null : bodyOf(answer, signal), { status, headers })
}

async function wireOf(request: Request): Promise<Seen> {
  const { url, credentials, redirect, cache } = request
  const at = now()
  const boundary = /boundary=(.+)/.exec(request.headers.get('content-type') ?? '')?.[1]
  const steady = (text: string) => (boundary ? text.replaceAll(boundary, 'BOUNDARY') : text)
  const headers = Object.fromEntries([...request.headers].map(([name, value]) => [name, steady(value)]))
  const body = request.body ? steady(await request.text()) : undefined
  return { at, url, headers, body, mode: `${credentials} ${redirect} ${cache}` }
}

export function toolsFor(seen: Seen) {
  const kept: unknown[] = []
  const shape = shapeMaker()
  const see = (label: string, value: unknown) => void (seen[label] = plainOf(value))
  const count = (name: string): number => (seen[`runs of ${name}`] = (seen[`runs of ${name}`] ?? 0) + 1)

  /** Notes how and when a task ends, and gives its value. */
  async function watch(label: string, task: () => unknown): Promise<unknown> {
    seen[label] = { outcome: 'pending' }
    try {
      const value = await task()
      see(label, { outcome: 'value', value, at: now() })
      return value
    } catch (error) {
      return see(label, { outcome: 'error', error, at: now() })
    }
  }

  /** A `fetch` that notes each request. It answers from a list, whose last entry repeats, or from a function. */
  function server(answers: Answer[] | ((request: Request, nth: number, body?: string) => Answer)) {
    return async (input: Request, init?: RequestInit): Promise<Response> => {
      const request = new Request(input, init)
      // A request's signal follows another only while the request lives.
      kept.push(input, request)
      const wire = await wireOf(request)
      const nth = (seen[`wire ${request.method} ${new URL(request.url).pathname}`] ??= []).push(wire) - 1
      const answer = Array.isArray(answers)
        ? (answers[nth] ?? answers.at(-1)!)
        : answers(request, nth, wire.body)
      return respond(answer, request)
    }
  }

  async function collect(items: AsyncIterable<unknown>, most = 30): Promise<unknown> {
    const got: unknown[] = []
    try {
      for await (const item of items) if (got.push(item) >= most) break
      return { items: got }
    } catch (error) {
      return { items: got, error }
    }
  }

  /** Notes the status of a call to a mock and the shape of its reply, and gives the reply. */
  async function ask(label: string, sending: Promise<any>): Promise<unknown> {
    const { ok, status, data, error, headers } = await sending
    if (ok)
      seen[label] = { outcome: status, reply: shape(data), total: headers.get('x-total-count') ?? undefined }
    else seen[label] = { outcome: error.status ?? error.kind }
    return data
  }

  return {
    see,
    count,
    watch,
    server,
    collect,
    ask,
    shape,
    sleep,
    /** Marks a program that compares invented values. */
    seeExactly: see,
    later: (delay: number, task: () => unknown) => void setTimeout(task, delay),
    fail(name: string): never {
      throw new Error(`own ${name}`)
    },
  }
}
