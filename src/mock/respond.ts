// Turns what a resolver returns into a `Response`.
import { HttpResponse } from 'msw'
import { declaredError } from '../call/status-error.ts'
import type { Codec } from '../formats/format.ts'
import { codecOf } from '../formats/json.ts'
import { validate } from '../schema.ts'
import type { Issue } from '../schema.ts'
import type { Endpoint } from './endpoint.ts'
import type { Reply } from './types.ts'

type Parts = Reply['~reply']

export function reply(status: number, body?: unknown, init?: Parts['init']): Reply {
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

function partsOf(answer: any, success: Codec | undefined): Parts {
  if (answer?.['~reply']) return answer['~reply']
  if (success?.variants) return { status: answer?.status, body: answer?.body }
  return { status: !success || answer === undefined ? 204 : 200, body: answer }
}

function codecFor(status: number, { definition, settings }: Endpoint): Codec | undefined {
  const success = codecOf(definition.response)
  const isSuccess = status >= 200 && status < 300
  if (isSuccess && !success?.variants) return success
  const codec = isSuccess ? success?.variants?.[status] : declaredError(definition, settings.errors, status)
  if (!codec)
    throw new TypeError(`the class declares no status ${status}; return a Response to send it anyway`)
  return codec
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

export async function respond(endpoint: Endpoint, answer: unknown): Promise<Response> {
  if (answer instanceof Response) return answer
  const { definition, settings } = endpoint
  try {
    const { status, body, init } = partsOf(answer, codecOf(definition.response))
    const codec = codecFor(status, endpoint)
    await validate(codec?.schema, body, 'reply')

    const isEmpty = body === undefined || definition.method === 'HEAD' || [204, 205, 304].includes(status)
    const encoded = isEmpty ? undefined : await codec?.encode(body, settings, true)
    const headers = new Headers(init?.headers)
    const contentType = codec?.contentType ?? (encoded as Blob | undefined)?.type
    if (encoded !== undefined && contentType && !headers.has('content-type'))
      headers.set('content-type', contentType)
    // A progress bar needs the length.
    const size = encoded instanceof Blob ? encoded.size : (encoded as ArrayBuffer | undefined)?.byteLength
    if (size !== undefined) headers.set('content-length', `${size}`)
    const sent = encoded instanceof ReadableStream ? loggingFailure(encoded, endpoint) : encoded
    // Unlike a plain `Response` in a browser, MSW's keeps `Set-Cookie`.
    return new HttpResponse(sent as never, { ...init, status, headers })
  } catch (cause) {
    throw mockFailure(endpoint, cause)
  }
}
