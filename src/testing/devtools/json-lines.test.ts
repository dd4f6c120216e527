import fc from 'fast-check'
import { expect, test } from 'vitest'
import { seeded } from '../../../e2e/support/index.ts'
import { laidOut, linesOf } from './json-lines.ts'

test('any JSON is laid out as JSON.stringify would', () => {
  fc.assert(
    fc.property(
      fc.jsonValue({ maxDepth: 4, stringUnit: 'binary' }),
      fc.constantFrom(0, 4),
      (value, indent) => {
        expect(laidOut(JSON.stringify(value, undefined, indent))).toBe(JSON.stringify(value, undefined, 2))
      },
    ),
    seeded,
  )
})

test('a long reply is cut around its issue, and a long number keeps its digits', () => {
  const text = `[${'1,'.repeat(5000)}{"id":9007199254740993}]`
  const lines = linesOf(text, [{ path: [5000, 'id'], message: 'Too big' }])
  expect(lines.filter(({ notes }) => notes.length > 0)).toEqual([
    { text: '    "id": 9007199254740993', notes: ['Too big'] },
  ])
  expect(lines.length).toBeLessThan(20)
})
