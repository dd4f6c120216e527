// The two rules, over generated schemas: what was sent is what is read back, and one thing is one record.
import fc from 'fast-check'
import { encoded, requestGroup } from 'request-group'
import { mockFetch } from 'request-group/mock'
import { mockFromSchemas } from 'request-group/mock/generate'
import { expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { endpoint, seeded } from '../../../../../e2e/support/index.ts'

const word = fc.constantFrom('a', 'b', 'é c', '7')
const cents = z.int().transform((amount) => amount / 100)
const moment = z.codec(z.iso.datetime(), z.date(), {
  decode: (text) => new Date(text),
  encode: (date) => date.toISOString(),
})
const line = z.object({ sku: z.string() })
const circle = z.object({ kind: z.literal('circle'), radius: z.int() })
const square = z.object({ kind: z.literal('square'), side: z.int() })
const withoutIds = (lines) => lines.map(({ sku }) => ({ sku }))

/** Kinds of field: the body's schema, values on the wire, the reply's schema if it differs, and what of a reply was sent. */
const KINDS = {
  text: [z.string().trim(), fc.constantFrom(' a ', 'b'), z.string()],
  withDefault: [z.boolean().default(false), fc.boolean(), z.boolean()],
  transformed: [cents, fc.nat(5000), z.int()],
  codec: [moment, fc.constantFrom('2020-01-02T03:04:05.000Z', '2031-05-06T07:08:09.000Z')],
  nullable: [z.string().nullable(), fc.option(word)],
  list: [z.array(z.string()), fc.array(word, { maxLength: 3 })],
  lines: [
    z.array(line),
    fc.array(fc.record({ sku: word }), { maxLength: 3 }),
    z.array(line.extend({ id: z.int() })),
    withoutIds,
  ],
  linesInside: [
    z.object({ lines: z.array(line) }),
    fc.record({ lines: fc.array(fc.record({ sku: word }), { maxLength: 3 }) }),
    z.object({ lines: z.array(line.extend({ id: z.uuid() })) }),
    ({ lines }) => ({ lines: withoutIds(lines) }),
  ],
  union: [
    z.discriminatedUnion('kind', [circle, square]),
    fc.oneof(
      fc.record({ kind: fc.constant('circle'), radius: fc.nat(9) }),
      fc.record({ kind: fc.constant('square'), side: fc.nat(9) }),
    ),
  ],
  scalars: [z.union([z.int(), z.string()]), fc.oneof(fc.nat(9), word)],
  map: [z.record(z.string(), z.int()), fc.dictionary(word, fc.nat(9), { maxKeys: 2 })],
}

const scenario = fc
  .record({
    kinds: fc.subarray(Object.keys(KINDS), { minLength: 1, maxLength: 4 }),
    isWrapped: fc.boolean(),
    isEncoded: fc.boolean(),
    hasParentField: fc.boolean(),
  })
  .chain((shape) => {
    const fields = Object.fromEntries(shape.kinds.map((kind) => [kind, KINDS[kind][1]]))
    const step = fc.record({
      role: fc.constantFrom('create', 'create', 'replace', 'patch', 'patch', 'delete'),
      isNested: fc.boolean(),
      parent: fc.constantFrom(1, 2),
      nth: fc.nat(2),
      whole: fc.record(fields),
      some: fc.record(fields, { requiredKeys: [] }),
    })
    return fc.tuple(fc.constant(shape), fc.array(step, { minLength: 3, maxLength: 8 }))
  })

function serverFor({ kinds, isWrapped, isEncoded, hasParentField }) {
  const fieldsAt = (index) =>
    Object.fromEntries(kinds.map((kind) => [kind, KINDS[kind][index] ?? KINDS[kind][0]]))
  const around = (schema) => (isWrapped ? z.object({ data: schema }) : schema)
  const replyOf = (schema) => (isEncoded ? encoded(around(schema)) : around(schema))
  const Note = z.object({ id: z.int(), ...(hasParentField && { boardId: z.int() }), ...fieldsAt(2) })
  const Draft = z.object(fieldsAt(0))
  const onItem = (path) => [
    endpoint({ path, response: replyOf(Note) }),
    endpoint({ method: 'PUT', path, body: around(Draft), response: replyOf(Note) }),
    endpoint({ method: 'PATCH', path, body: around(Draft.partial()), response: replyOf(Note) }),
    endpoint({ method: 'DELETE', path }),
  ]
  const List = endpoint({ path: '/boards/{boardId}/notes', response: replyOf(z.array(Note)) })
  const classes = [
    endpoint({ path: '/boards/{id}', response: z.object({ id: z.int(), name: z.string() }) }),
    List,
    endpoint({ method: 'POST', path: List.path, body: around(Draft), response: replyOf(Note) }),
    ...onItem('/notes/{id}'),
    ...onItem('/boards/{boardId}/notes/{id}'),
  ]
  const handlers = mockFromSchemas(requestGroup({ baseUrl: 'http://a.test' }, classes), { stateful: true })
  for (const boardId of [1, 2]) handlers.items(List, { boardId }).length = 0
  const fetch = mockFetch(handlers)
  return async (method, path, sent) => {
    const body = sent && JSON.stringify(isWrapped ? { data: sent } : sent)
    const response = await fetch(`http://a.test${path}`, {
      method,
      body,
      headers: { 'content-type': 'application/json' },
    })
    const value = response.ok && response.status !== 204 ? await response.json() : undefined
    return response.ok ? (isWrapped ? value?.data : value) : response.status
  }
}

test(
  'random writes, by nested and flat routes, are read back as a plain Map has them',
  { timeout: 120_000 },
  async () => {
    const warn = vi.spyOn(console, 'warn')
    onTestFinished(() => warn.mockRestore())
    const property = fc.asyncProperty(scenario, async ([shape, steps]) => {
      const call = serverFor(shape)
      const sentPart = (note) =>
        Object.fromEntries([
          ['id', note.id],
          ...shape.kinds.map((kind) => [kind, (KINDS[kind][3] ?? ((value) => value))(note[kind])]),
        ])
      const model = new Map()
      const gone = []
      for (const { role, isNested, parent, nth, whole, some } of steps) {
        const id = [...model.keys()].at(-1 - nth)
        const path = `${isNested ? `/boards/${model.get(id)?.parent}` : ''}/notes/${id}`
        if (role === 'create') {
          const created = await call('POST', `/boards/${parent}/notes`, whole)
          model.set(created.id, { parent, note: { id: created.id, ...whole } })
        } else if (id && role === 'delete') {
          await call('DELETE', path)
          model.delete(id)
          gone.push(id)
        } else if (id) {
          await call(role === 'patch' ? 'PATCH' : 'PUT', path, role === 'patch' ? some : whole)
          Object.assign(model.get(id).note, role === 'patch' ? some : whole)
        }
        for (const old of gone) expect(await call('GET', `/notes/${old}`)).toBe(404)
        for (const board of [1, 2]) {
          const expected = [...model.values()].filter((one) => one.parent === board).map(({ note }) => note)
          expect((await call('GET', `/boards/${board}/notes`)).map(sentPart)).toEqual(expected)
        }
        for (const { note } of model.values())
          expect(sentPart(await call('GET', `/notes/${note.id}`))).toEqual(note)
      }
    })
    await fc.assert(property, { ...seeded, numRuns: 40 })
    expect(warn).not.toHaveBeenCalled()
  },
)
