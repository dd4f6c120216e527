import fc from 'fast-check'
import { queryStyle, typed } from 'request-group'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { failure, outgoing, request, seeded } from '../../../e2e/support/index.ts'

async function search(query, settings?, schema = typed()) {
  return new URL((await outgoing(request({ query: schema }, { query }), settings)).url).search
}

test('skips absent values, keeps falsy ones and repeats the key of an array', async () => {
  expect(await search({ a: undefined, b: [], c: 0, d: false, e: ['x', 'y'], f: null })).toBe(
    '?c=0&d=false&e=x&e=y',
  )
})

test('a date is ISO text', async () => {
  expect(await search({ at: new Date(0) })).toBe('?at=1970-01-01T00%3A00%3A00.000Z')
})

test.each([[{ a: 1 }], [[{ a: 1 }]], [[[1]]], [new Map()], [new Date(NaN)], [NaN]])(
  '%o is refused, naming the key and queryStyle',
  async (filter) => {
    const error = await failure(search({ filter }))
    expect(error.kind).toBe('request')
    expect(error.message).toMatch(/"filter".*queryStyle/)
  },
)

test('is validated and then sent as given', async () => {
  const schema = z.object({ page: z.string().transform(Number), size: z.number().default(20) })
  expect(await search({ page: '02' }, {}, schema)).toBe('?page=02')
  expect(await failure(search({ page: 2 }, {}, schema))).toMatchObject({
    kind: 'request',
    issues: [{ path: ['page'] }],
  })
})

test('any keys and values read back the same', async () => {
  const text = fc.string({ unit: 'binary' })
  const property = fc.asyncProperty(fc.dictionary(text, fc.array(text)), async (query) => {
    const pairs = Object.entries(query).flatMap(([key, values]) => values.map((value) => [key, value]))
    expect([...new URLSearchParams(await search(query))]).toEqual(pairs)
  })
  await fc.assert(property, seeded)
})

test.each([
  [{ arrays: 'comma' }, { a: [1, 'x,y', null], b: [] }, 'a=1,x%2Cy'],
  [{ arrays: 'space' }, { a: [1, 2] }, 'a=1%202'],
  [{ arrays: 'pipe' }, { a: [1, 2], b: 3 }, 'a=1%7C2&b=3'],
  [{ arrays: 'bracket' }, { a: [1, 2] }, 'a%5B%5D=1&a%5B%5D=2'],
  [{ objects: 'deep' }, { a: { b: { c: 1 }, d: [1, 2] } }, 'a%5Bb%5D%5Bc%5D=1&a%5Bd%5D=1&a%5Bd%5D=2'],
  [{ objects: 'deep' }, { a: [{ b: 1 }, { b: 2 }] }, 'a%5B0%5D%5Bb%5D=1&a%5B1%5D%5Bb%5D=2'],
  [{ objects: 'flat' }, { a: { x: 1, y: 2 } }, 'x=1&y=2'],
  [{ objects: 'comma' }, { a: { x: 1, y: 2 } }, 'a=x,1,y,2'],
  [
    { arrays: 'comma', keys: { a: 'repeat', c: 'deep' } },
    { a: [1, 2], b: [1, 2], c: { d: 1 } },
    'a=1&a=2&b=1,2&c%5Bd%5D=1',
  ],
  [{}, { constructor: [1, 2] }, 'constructor=1&constructor=2'],
])('queryStyle(%j) writes %j as %s', async (options, query, expected) => {
  expect(await search(query, { serializeQuery: queryStyle(options) })).toBe(`?${expected}`)
})

test('queryStyle still refuses an object that has no style', () => {
  expect(() => queryStyle({ arrays: 'comma' })({ filter: { a: 1 } })).toThrow('"filter"')
})

test('queryStyle refuses a bad option by name', () => {
  expect(() => queryStyle({ arrays: 'commas' })).toThrow('arrays must be one of')
  expect(() => queryStyle({ keys: { a: 'x' } })).toThrow('keys.a')
  expect(() => queryStyle({ array: 'comma' })).toThrow('unknown option "array"')
})
