import {
  ApiRequest,
  auto,
  byEvent,
  byUrl,
  createClient,
  encoded,
  file,
  pages,
  parsed,
  sse,
  text,
  typed,
  withHeaders,
  type ReplyOf,
} from 'request-group'
import { mock } from 'request-group/mock'
import * as v from 'valibot'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'

const Meeting = z.object({
  at: z.codec(z.string(), z.date(), { decode: (at) => new Date(at), encode: String }),
})
const Count = z.object({ 'x-count': z.string().transform(Number) })
declare function replyOf<P>(response: P): ReplyOf<{ response: P }>

expectTypeOf(replyOf(withHeaders(text()))).toEqualTypeOf<{ body: string; headers: Headers }>()
expectTypeOf(replyOf(withHeaders(Meeting, Count))).toEqualTypeOf<{
  body: { at: Date }
  headers: { 'x-count': number }
}>()
expectTypeOf(replyOf(file())).toEqualTypeOf<File>()
expectTypeOf(replyOf(auto())).toBeUnknown()

for await (const item of replyOf(sse(byEvent({ delta: Meeting, log: text() })))) {
  if (item.event === 'delta') expectTypeOf(item.data).toEqualTypeOf<{ at: Date }>()
  else expectTypeOf(item.data).toBeString()
}

class Save extends ApiRequest<typeof Save> {
  static readonly method = 'PUT'
  static readonly path = '/'
  static readonly query = parsed(z.object({ size: z.number().default(20) }))
  static readonly body = encoded(Meeting)
  static readonly response = typed<{ next: string | null }>()
}
const api = createClient({
  headers: { 'x-a': async (request) => JSON.stringify(request.input) },
  idleTimeout: 5,
})
const save = new Save({ body: { at: new Date() } })
// @ts-expect-error the writer gives the output
new Save({ body: { at: '' } })
// @ts-expect-error Valibot has no encoder of its own
encoded(v.string())
pages(
  api,
  save,
  byUrl((reply) => reply.next),
)
pages(
  api,
  save,
  // @ts-expect-error
  byUrl((reply) => reply.previous),
)
mock(api, Save, ({ body, cookies }) => ({ next: cookies.next ?? body.at.toISOString() }), { once: true })
