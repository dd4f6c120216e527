// Turns what a resolver returns into a `Response`.
import { headerText, mergeHeaders } from '../../core/call/headers.ts'
import { declaredError } from '../../core/call/status-error.ts'
import type { Codec } from '../../core/formats/format.ts'
import { codecOf } from '../../core/formats/json.ts'
import type { HeaderSetting } from '../../core/request/contract.ts'
import { prepare } from '../../core/schema.ts'
import type { Issue, Schema } from '../../core/schema.ts'
import { isBodiless } from './endpoint.ts'
import type { Endpoint } from './endpoint.ts'
import { isIterator, startItems } from './generators.ts'
import { declaredStatus, hasNoContent } from './statuses.ts'
import type { Reply } from './types.ts'

type Parts = Reply['~reply']

export function reply(status: number | undefined, body?: unknown, init?: Parts['init']): Reply {
  return { '~reply': { status, body, init } }
}

export function badRequest(cause: any): Response {
  const issues: readonly Issue[] = cause?.issues ?? [{ message: `${cause?.message ?? cause}`, path: [] }]
  const headers = { 'content-type': 'application/problem+json' }
  return Response.json(
    { title: 'The request body fails its schema', status: 400, issues },
    { status: 400, headers },
  )
}

function mockFailure({ identity }: Endpoint, cause: any): Error {
  const detail = cause?.issues?.[0]?.message
  return new TypeError(
    `The mock of ${identity} is wrong: ${cause?.message ?? cause}${detail ? ` (${detail})` : ''}`,
    { cause },
  )
}

interface Unwrapped {
  status: number | undefined
  body: unknown
  codec: Codec | undefined
  headers: Headers
}

async function addHeaders(headers: Headers, given: unknown, schema: Schema | undefined): Promise<void> {
  const prepared = await prepare(schema, given ?? {}, 'headers', true)
  for (const [name, value] of Object.entries(mergeHeaders({}, prepared as HeaderSetting)))
    headers.set(name, headerText(name, value))
}

/** Takes a value out of its `withHeaders` and `byStatus`, down to the codec that writes its bytes. */
async function unwrap(reached: Unwrapped): Promise<Unwrapped> {
  const { codec, headers } = reached
  const value = Object(reached.body)
  if (codec?.wraps) {
    await addHeaders(headers, value.headers, codec.wraps.headers)
    return unwrap({ ...reached, body: value.body, codec: codec.wraps.codec })
  }
  if (!codec?.variants) return reached
  return unwrap({
    headers,
    status: value.status,
    body: value.body,
    codec: codec.variants[value.status] ?? undeclared(value.status),
  })
}

function undeclared(status: number): never {
  throw new TypeError(`the class declares no status ${status}; return a Response to send it anyway`)
}

function codecFor(status: number | undefined, endpoint: Endpoint): Codec | undefined {
  const { definition, settings } = endpoint
  const success = codecOf(definition.response)
  if (status === undefined) return success
  const isListed = status < 400 && !!success?.variants?.[status]
  if (!isListed && (status < 200 || status >= 300))
    return (
      declaredError(definition, settings.errors, status) ??
      (isBodiless(endpoint, status) ? undefined : undeclared(status))
    )
  return success?.variants && !success.wraps ? (success.variants[status] ?? undeclared(status)) : success
}

function usualStatus({ definition }: Endpoint, codec: Codec | undefined, body: unknown): number {
  const isBare = !codec || (body === undefined && !hasNoContent(codec))
  // Only a 204 tells the client that a reply which it expects is absent.
  if (isBare && codec) return 204
  return declaredStatus(definition) ?? (isBare ? 204 : 200)
}

/** A stream fails after its headers have left, when the client can only see a cut connection. So it is logged. */
function loggingFailure(body: ReadableStream, endpoint: Endpoint): ReadableStream {
  const reader = body.getReader()
  return new ReadableStream(
    {
      async pull(controller) {
        const { done, value } = await reader.read().catch((cause) => {
          const failure = mockFailure(endpoint, cause)
          console.error(failure)
          throw failure
        })
        if (done) controller.close()
        else controller.enqueue(value)
      },
      cancel: (reason) => reader.cancel(reason),
    },
    { highWaterMark: 0 },
  )
}

export async function respond(
  endpoint: Endpoint,
  answer: unknown,
  ResponseClass: new (body: never, init: ResponseInit) => Response = Response,
  /** Gives the schema that takes the answer, where that is not spelt as an app would. */
  writerOf = (schema: Schema): Schema => schema,
): Promise<Response> {
  if (answer instanceof Response) return answer
  const { definition, settings } = endpoint
  const report = (problem: string): void => console.error(mockFailure(endpoint, problem))
  try {
    const { init, ...given }: Partial<Parts> = (answer as Reply | undefined)?.['~reply'] ?? { body: answer }
    const headers = new Headers(init?.headers)
    const { codec, ...found } = await unwrap({
      status: given.status,
      body: given.body,
      codec: codecFor(given.status, endpoint),
      headers,
    })
    const started = codec?.items && isIterator(found.body) ? await startItems(found.body, report) : undefined
    if (started && 'reply' in started) return respond(endpoint, started.reply, ResponseClass, writerOf)
    const body =
      started?.items ?? (await prepare(codec?.schema && writerOf(codec.schema), found.body, 'reply', true))
    const status = found.status ?? usualStatus(endpoint, codec, body)

    const isEmpty = body === undefined || definition.method === 'HEAD' || [204, 205, 304].includes(status)
    const encoded = isEmpty ? undefined : await codec?.encode(body, settings, true)
    for (const [name, value] of Object.entries((body !== undefined && codec?.replyHeaders?.(body)) || {})) {
      if (!headers.has(name)) headers.set(name, value)
    }
    const contentType = codec?.contentType ?? (encoded as Blob | undefined)?.type
    if (encoded !== undefined && contentType && !headers.has('content-type'))
      headers.set('content-type', contentType)
    // A progress bar needs the length.
    const size = encoded instanceof Blob ? encoded.size : (encoded as ArrayBuffer | undefined)?.byteLength
    if (size !== undefined) headers.set('content-length', `${size}`)
    const sent = encoded instanceof ReadableStream ? loggingFailure(encoded, endpoint) : encoded
    return new ResponseClass(sent as never, { ...init, status, headers })
  } catch (cause) {
    throw mockFailure(endpoint, cause)
  }
}
