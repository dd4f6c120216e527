import fc from 'fast-check'
import { expect, test } from 'vitest'
import { seeded } from '../../../../e2e/support/index.ts'
import { readPattern } from './pattern.ts'

test.each([
  [String.raw`^[\p{L}\']+$`, "Anna'é", '1'],
  [String.raw`^[\p{L}\w-.\_ ]+$`, 'é-._ ', '!'],
  [String.raw`\A\d+\z`, '12', 'A12z'],
  ['(?i)^abc$', 'ABC', 'abd'],
  ['^(?i:a)b$', 'Ab', 'b'],
  [String.raw`^(?P<n>\d)(?P=n)$`, '11', '12'],
  [String.raw`^\d++(?>a)$`, '1a', 'a'],
  ['^[[:alpha:]_]+$', 'a_b', '1'],
  [String.raw`^\p{Alnum}[\p{Print}]\p{IsLatin}\pL$`, '1 ab', '1\nab'],
  [String.raw`^\x{e9}\Q.+\E$`, 'é.+', 'éab'],
  [String.raw`/^[a-z]+$/i`, 'Ab', '1'],
  ['^a{,2}$', 'aa', 'aaa'],
  ['^[]a]+$', ']a', 'b'],
  ['^.{1,2}$', '😀😀', 'abc'],
  [String.raw`^[\u0020-\uFFFF]+$`, '😀', '\n'],
  [String.raw`^[\u0020-\uD7FF\uD800\uDC00-\uDBFF\uDFFF]+$`, 'a😀', '\n'],
  [String.raw`^\{[a-z\_]+}$`, '{a_}', 'a'],
])('%s takes %j, and refuses %j', (source, valid, invalid) => {
  const { pattern } = readPattern(source)
  expect([pattern.test(valid), pattern.test(invalid)]).toEqual([true, false])
})

test.each(['[a-z&&[^b]]', '[a-c[x-z]]', '(?x) a', String.raw`\p{InNowhere}`, String.raw`\G`, '(', '[z-a]'])(
  '%s has no JavaScript form',
  (source) => expect(readPattern(source)).toBeUndefined(),
)

test('a pattern that needs no repair keeps its meaning', () => {
  const piece = fc.constantFrom(
    ...String.raw`a b - . * ? ^ $ | ( ) [a-] [^b] [\w-a] \d \. \- \_ {2} { }`.split(' '),
  )
  const source = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(''))
  const text = fc.string({ unit: fc.constantFrom(...'ab-._1{}'), maxLength: 4 })
  const property = fc.property(source, text, (given, value) => {
    const read = readPattern(given)
    fc.pre(read?.isRepaired === false)
    expect(read.pattern.test(value)).toBe(new RegExp(given).test(value))
  })
  fc.assert(property, { ...seeded, numRuns: 3000 })
})
