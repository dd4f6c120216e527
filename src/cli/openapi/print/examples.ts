// A spec's examples are for mocks. A schema holds only a key to its own, so that a bundler can drop them all at once.
import { key, list, literal } from '../../../testing/source-text.ts'
import { jsonValue, PURE } from './text.ts'

const MAX_EXAMPLE_LENGTH = 10_000

export type Examples = ReturnType<typeof exampleTable>

/** For `described`, which each library has in its own terms. */
export const EXAMPLES_BY_KEY = `let allExamples: { [key: string]: unknown[] } | undefined

function examplesAt(key: string) {
  return {
    get examples() {
      return allExamples?.[key]
    },
  }
}
`

export function exampleTable() {
  const keys = new Map<string, string>()
  const counts = new Map<string, number>()

  return {
    isEmpty: (): boolean => keys.size === 0,

    /** The schema with these examples, if there are any. Its key comes from `name`, so that few change with the spec. */
    described(schema: string, examples: unknown[] = [], name: string): string {
      const kept = examples.filter((example) => JSON.stringify(example)?.length <= MAX_EXAMPLE_LENGTH)
      if (kept.length === 0) return schema
      const text = jsonValue(kept.slice(0, 2))
      if (!keys.has(text)) {
        const word = name.replace(/[^a-z]/gi, '').slice(0, 8) || 'x'
        counts.set(word, (counts.get(word) ?? 0) + 1)
        keys.set(text, `${word}${counts.get(word)! > 1 ? counts.get(word) : ''}`)
      }
      return `described(${schema}, ${literal(keys.get(text)!)})`
    },

    /** The end of schemas.ts. */
    printed:
      (): string => `/** Gives the schemas their examples, and returns its argument. \`api\` calls it, for mocks. */
export function withExamples<Value>(value: Value): Value {
  allExamples ??= ${list(
    '{',
    Array.from(keys, ([text, name]) => `${key(name)}: ${text}`),
  ).replaceAll('\n', '\n  ')}
  return value
}

// The first call runs where there is no bundler, and the second in a bundle for development.
${PURE} withExamples(null)
declare const process: { env: { NODE_ENV?: string } }
try {
  if (!allExamples && process.env.NODE_ENV !== 'production') withExamples(null)
} catch {
  // This bundle does not say what it is for.
}
`,
  }
}
