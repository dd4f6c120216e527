import type { CallContext, Middleware } from '../client/middleware.ts'
import { readUnderTimeout } from '../client/read-body.ts'
import { withBody } from '../client/with-body.ts'
import { decodeText } from '../formats/charset.ts'
import { codecOf } from '../formats/json.ts'
import { classOf } from '../request/api-request.ts'
import { defineMiddleware } from './define.ts'

function isParsed(response: Response, { buffered, call }: CallContext): boolean {
  if (!response.ok) return response.status !== 0
  const codec = codecOf(classOf(call).response)
  return !!buffered && !(codec?.variants?.[response.status] ?? codec)?.binary
}

/**
 * Rewrites a reply's text before it is parsed. Streams, binary formats and empty bodies pass untouched.
 *
 * @example use: [wash((text) => text.replace(")]}',", ''))]
 */
/* @__NO_SIDE_EFFECTS__ */
export function wash(rewrite: (text: string, response: Response) => string | Promise<string>): Middleware {
  if (typeof rewrite !== 'function') throw new TypeError('wash: pass a function')

  return defineMiddleware(async function washReply(request, next, context) {
    const response = await next(request)
    if (!isParsed(response, context)) return response

    const bytes = await readUnderTimeout(response, context, request.signal)
    let text = ''
    try {
      text = decodeText(bytes, response.headers, true)
    } catch {
      // It is not text. The format reads or refuses it as usual.
    }
    const washed = text && (await rewrite(text, response))
    if (typeof washed !== 'string') throw new TypeError('wash: the function must return a string')
    if (washed === text) return withBody(response, bytes)

    const headers = new Headers(response.headers)
    const type = headers.get('content-type')
    if (type) headers.set('content-type', type.replace(/charset=[^;]*/i, 'charset=utf-8'))
    headers.delete('content-length')
    return withBody(response, new TextEncoder().encode(washed), headers)
  })
}
