import { asFormat } from '../formats/format.ts'
import type { Payload } from '../formats/format.ts'
import { repeatable } from '../formats/parts.ts'
import { uploadable } from '../formats/raw-body.ts'
import { ApiRequest } from '../request/api-request.ts'
import type { CallSettings } from '../request/contract.ts'
import type { AnyRequest, Method } from '../request/definition.ts'
import type { ReplyOf } from '../request/reply-types.ts'
import { typed } from '../schema.ts'
import { isBinary, tagOf } from '../values/kinds.ts'
import { createClient } from './client.ts'
import { seal } from '../formats/seal.ts'

/** One call with no client. */
export function send<R extends AnyRequest, State = unknown>(
  baseUrl: string | URL,
  request: R,
  settings?: CallSettings<State>,
): Promise<ReplyOf<R>> {
  return createClient<State>().sendTo<R>(baseUrl, request as never, settings)
}

interface CustomCall<Response, State> extends Omit<CallSettings<State>, 'baseUrl'> {
  /** Default: GET. */
  method?: Method
  /** Bytes, a `Blob`, a stream, `FormData` and `URLSearchParams` go as they are. Anything else is JSON. */
  body?: unknown
  /** With none, the reply is discarded. */
  response?: Response
}

function payloadFor(body: unknown): Payload {
  const isWireReady =
    isBinary(body) || ['FormData', 'URLSearchParams', 'ReadableStream'].includes(tagOf(body))
  return isWireReady
    ? asFormat({
        encode: (value) => repeatable(uploadable(value)),
        decode: ({ bytes }) => bytes,
        seal,
      })
    : typed()
}

/** `sendCustom`, through this `send`. */
export function sendCustomBy(
  sendOne: typeof send,
  url: string | URL,
  { method = 'GET', body, response, ...settings }: CustomCall<Payload | undefined, any> = {},
): Promise<any> {
  class Custom extends ApiRequest<{ body: Payload }> {
    static readonly method = method
    static readonly path = ''
    static readonly body = payloadFor(body)
    static readonly response = response
  }
  return sendOne(url, new Custom({ body }), settings)
}

/**
 * One call with no class. The URL is used as it is, never as a template.
 *
 * @example await sendCustom('/health', { response: text() })
 */
export function sendCustom<Response extends Payload | undefined = undefined, State = unknown>(
  url: string | URL,
  call?: CustomCall<Response, State>,
): Promise<Response extends Payload ? ReplyOf<{ response: Response }> : undefined> {
  return sendCustomBy(send, url, call)
}
