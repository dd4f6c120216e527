import { readReply } from '../call/reply.ts'
import type { Call } from '../call/step.ts'
import { kindOfType } from '../formats/auto.ts'
import { decodeJsonText } from '../formats/charset.ts'
import { contentCodec } from '../formats/format.ts'
import { codecOf } from '../formats/json.ts'
import { withBody } from '../formats/with-body.ts'
import { headerOf } from '../header-of.ts'
import { classOf } from '../request/api-request.ts'
import type { Middleware } from '../request/contract.ts'
import { defineMiddleware } from './define.ts'
import type { DescribedMiddleware } from './define.ts'

function isParsed(response: Response, { reads, call, resolves }: Call): boolean {
  if (!resolves(response)) return response.status !== 0
  if (reads !== 'whole') return false
  const codec = contentCodec(codecOf(classOf(call).response)!, response.status)
  return codec?.byType ? kindOfType(headerOf(response.headers, 'content-type')) !== 'binary' : !codec?.binary
}

/**
 * Rewrites a reply's text before it is parsed. Streams, binary formats and empty bodies pass untouched.
 *
 * @example use: [wash((text) => text.replace(")]}',", ''))]
 */
/* @__NO_SIDE_EFFECTS__ */
export function wash(rewrite: (text: string, response: Response) => string | Promise<string>): Middleware {
  if (typeof rewrite !== 'function') throw new TypeError('wash: pass a function')

  const middleware = defineMiddleware(async function washReply(outgoing, next, call) {
    const reply = await next(outgoing)
    const { response } = reply
    if (!isParsed(response, call)) return reply

    const bytes = await readReply(reply, call)
    let text = ''
    try {
      text = decodeJsonText(bytes, response.headers)
    } catch {
      // It is not text. The format reads or refuses it as usual.
    }
    const washed = text && (await rewrite(text, response))
    if (typeof washed !== 'string') throw new TypeError('wash: the function must return a string')
    if (washed === text) return reply

    const headers = new Headers(response.headers)
    const type = headerOf(headers, 'content-type')
    if (type) headers.set('content-type', type.replace(/charset=[^;]*/i, 'charset=utf-8'))
    headers.delete('content-length')
    return { ...reply, response: withBody(response, null, headers), bytes: new TextEncoder().encode(washed) }
  })
  return Object.assign(middleware, { washes: true }) satisfies DescribedMiddleware
}
