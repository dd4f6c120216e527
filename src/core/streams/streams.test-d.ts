import { ApiRequest, ndjson, sse, text, type ReplyOf } from 'request-group'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'

const Stamp = z.string().transform((value) => new Date(value))

class Copy extends ApiRequest<typeof Copy> {
  static readonly method = 'POST'
  static readonly path = '/'
  static readonly body = ndjson(Stamp)
  static readonly response = ndjson(Stamp)
}
expectTypeOf<ReplyOf<Copy>>().toEqualTypeOf<AsyncIterable<Date>>()
expectTypeOf(Copy).toBeConstructibleWith({ body: ['2026-01-01'] })
// @ts-expect-error
const wrong = new Copy({ body: [1] })

const events = { response: sse(Stamp, { reconnect: true }) }
expectTypeOf<ReplyOf<typeof events>>().toEqualTypeOf<
  AsyncIterable<{ event: string; id: string | undefined; data: Date }>
>()
const lines = { response: sse(text()) }
expectTypeOf<ReplyOf<typeof lines>>().toExtend<AsyncIterable<{ data: string }>>()
