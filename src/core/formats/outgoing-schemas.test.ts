import { encoded, form, ndjson, parsed } from 'request-group'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { failure, outgoing, request } from '../../../e2e/support/index.ts'

const sentBody = async (format, body) =>
  (await outgoing(request({ method: 'POST', body: format }, { body }))).text()
const Name = z.object({ name: z.string().trim(), size: z.number().default(20) })
const isoDate = z.codec(z.iso.datetime(), z.date(), {
  decode: (text) => new Date(text),
  encode: (date) => date.toISOString(),
})
const Meeting = z.object({ at: isoDate })

test('parsed sends the output, wherever a schema goes', async () => {
  const given = { name: ' a ', extra: 1 }
  expect(await sentBody(parsed(Name), given)).toBe('{"name":"a","size":20}')
  expect(await sentBody(form(parsed(Name)), given)).toBe('name=a&size=20')
  expect(await sentBody(ndjson(parsed(Name)), [given])).toBe('{"name":"a","size":20}\n')
  expect(await sentBody(parsed(Name.prefault({ name: 'b' })), undefined)).toBe('{"name":"b","size":20}')

  const statics = {
    path: '/{name}/{extra}',
    headers: { a: '{size}' },
    params: parsed(Name),
    query: parsed(Name),
  }
  const sent = await outgoing(request(statics, { params: given, query: given }))
  expect([sent.url, sent.headers.get('a')]).toEqual(['http://api.test/a/1?name=a&size=20', '20'])
})

test('encoded sends what the schema’s encoder, or yours, gives', async () => {
  expect(await sentBody(encoded(Meeting), { at: new Date(0) })).toBe('{"at":"1970-01-01T00:00:00.000Z"}')
  expect(await sentBody(encoded(Meeting.refine(async () => true)), { at: new Date(0) })).toContain('1970')
  const Seconds = v.pipe(
    v.number(),
    v.transform((seconds) => new Date(seconds * 1000)),
  )
  expect(
    await sentBody(
      encoded(Seconds, async (date) => date.getTime() / 1000),
      new Date(5000),
    ),
  ).toBe('5')
})

test('what fails is refused with its path, and a schema with no encoder at once', async () => {
  for (const format of [encoded(Meeting), encoded(Meeting, (value) => value), parsed(Meeting)]) {
    expect(await failure(sentBody(format, { at: 1 }))).toMatchObject({
      kind: 'request',
      issues: [{ path: ['at'] }],
    })
  }
  expect(() => encoded(v.string())).toThrow('encoded(schema, encode)')
})
