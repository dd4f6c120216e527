// Holds a spec's Valibot output to its Zod output: on generated values, and on broken copies of them.
import { inspect, isDeepStrictEqual } from 'node:util'

export interface Comparison {
  accepted: number
  refused: number
  differences: string[]
  /** The schemas for which only the Zod output has a generated value. */
  unfaked: string[]
}

/** Where the two libraries are known to differ when left alone, and the usual wrong types. */
// prettier-ignore
const ODD_VALUES: unknown[] = [
  null, true, 0, -1, 1.5, 0.3, 2 ** 53, Infinity, 10n ** 18n, '', 'x', '12', '😀', '😀😀😀', 'x'.repeat(300), [], [[]], [1, 'x'], {},
  { constructor: 1 }, { prototype: 'x' }, '2023-02-29', '2024-02-29', '2024-02-30T10:00:00Z', '2024-01-01T10:00', '2024-01-01T10:00Z',
  '2024-01-01 10:00:00Z', '2024-01-01T10:00:00.1234567891+02:00', 'é@例.jp', 'a b@c', '00000000-0000-0000-0000-000000000001',
  'mailto:a', '1.2.3.04', '::ffff:1.2.3.4', 'fe80::1%eth0', ' http://a.test ', '\u00a0http://a.test\n', 'HTTP://a.test/b\tc/../d',
  { ['__proto__']: { a: 1 } }, { ['__proto__']: 'x' },
]

const isContainer = (value: unknown): value is Record<string, unknown> =>
  Array.isArray(value) || (!!value && Object.getPrototypeOf(value) === Object.prototype)

/** A copy with one place changed, removed or added. */
function broken(value: unknown, odds: unknown[], roll: (sides: number) => number): unknown {
  const odd = odds[roll(odds.length)]
  if (!isContainer(value) || roll(8) === 0) return odd
  const entries = Object.entries(value)
  const [at, change] = [roll(entries.length || 1), roll(6)]
  if (change === 0 || entries.length === 0)
    entries.push([['more', 'constructor', '__proto__'][roll(3)]!, odd])
  else if (change === 1) entries.splice(at, 1)
  else entries[at]![1] = broken(entries[at]![1], odds, roll)
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries)
}

/** What a schema gives for a value, or what it sends for one. */
function answerOf(schema: any, value: unknown): { value: unknown } | 'refused' | 'throws' {
  if (!schema['~sending']) {
    const verdict = schema['~standard'].validate(value)
    // Zod tries again asynchronously where its own code throws.
    if (verdict instanceof Promise) return (verdict.catch(() => {}), 'throws')
    return verdict.issues ? 'refused' : { value: verdict.value }
  }
  try {
    return { value: schema['~sending'].prepare(value, 'body') }
  } catch (error: any) {
    if (error.issues) return 'refused'
    throw error
  }
}

/** The exported schemas, and those with which classes encode what they send. */
function schemasOf(exports: Record<string, any>): Map<string, any> {
  return new Map(
    Object.entries(exports).flatMap(([name, one]): [string, any][] => {
      if (one?.['~standard']) return [[name, one]]
      return ['params', 'query', 'body'].flatMap((part): [string, any][] =>
        one?.[part]?.['~sending'] ? [[`${name}.${part}`, one[part]]] : [],
      )
    }),
  )
}

export function comparePrinters(
  zod: Record<string, any>,
  valibot: Record<string, any>,
  fake: (schema: any) => unknown,
  copies: number,
  moreOddValues: unknown[] = [],
): Comparison {
  const odds = [...ODD_VALUES, ...moreOddValues]
  let state = 1
  const roll = (sides: number): number => (state = (state * 48_271) % 2_147_483_647) % sides
  const faked = (schema: unknown): unknown[] => {
    try {
      return [fake(schema)]
    } catch {
      return []
    }
  }
  const result: Comparison = { accepted: 0, refused: 0, differences: [], unfaked: [] }
  const others = schemasOf(valibot)

  for (const [name, schema] of schemasOf(zod)) {
    const other = others.get(name)
    // A merged part gets a name of its own, and Zod needs more parts merged.
    if (!other && /Part\d*$/.test(name)) continue
    const [own, theirs] = [faked(schema), faked(other)]
    if (own.length > theirs.length) result.unfaked.push(name)
    const valid = [...own, ...theirs]
    const copied = Array.from({ length: copies }, (_, index) =>
      broken(valid[index % valid.length], odds, roll),
    )
    for (const value of [...valid, ...copied]) {
      const answers = [answerOf(schema, value), answerOf(other, value)]
      if (isDeepStrictEqual(answers[0], answers[1]))
        result[answers[0] === 'refused' ? 'refused' : 'accepted']++
      else {
        const [byZod, byValibot, given] = [...answers, value].map((one) =>
          inspect(one, { depth: 6, breakLength: Infinity, compact: true }),
        )
        result.differences.push(`${name}: for ${given}, Zod gives ${byZod}, and Valibot ${byValibot}`)
      }
    }
  }
  return result
}
