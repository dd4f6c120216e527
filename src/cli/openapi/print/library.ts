import { TEXT_FORMATS } from '../../../testing/mock/generate/text-formats.ts'
import type { Shape } from '../model/shape.ts'
import { jsonValue, PURE } from './text.ts'

/** How the output says things in one schema library. A schema is given and taken as code. */
export interface Library {
  /** Whether it can choose a union's option by a tag only if that option is an object. */
  needsObjects: boolean
  /** The start of schemas.ts, once its schemas are printed: the import, and the helpers that they call. */
  schemasHead(blocks: string[]): string[]
  schemaOf(shape: Shape): string
  withExamples(schema: string, examples: unknown[] | undefined): string
  typeOf(name: string): string
  /** The type and the value of a schema that reaches itself. With `converts`, its input is of another type. */
  recursive(name: string, schema: string, converts: boolean): { type: string; value: string }

  /** The same for requests.ts. */
  requestsHead(): string[]
  /** A named schema as a class uses it, with every call marked as pure. */
  inClass(name: string, isOptional: boolean, examples: unknown[] | undefined): string
  /** A call that makes a schema take its output, such as a `Date`, and send its input. */
  encoded(schema: string, onlyRenames: boolean): string
}

const MAX_EXAMPLE_LENGTH = 10_000

/** The metadata that hands a spec's examples to generated mocks, if there are any. */
export function examplesAsMetadata(examples: unknown[] = []): string | undefined {
  const kept = examples.filter((example) => JSON.stringify(example)?.length <= MAX_EXAMPLE_LENGTH).slice(0, 2)
  return kept.length > 0 ? `{ examples: ${jsonValue(kept)} }` : undefined
}

/** The metadata that tells generated mocks of a format which is not checked. A pattern tells them enough. */
export function formatAsMetadata({ format, pattern }: Shape & { kind: 'string' }): string | undefined {
  return !pattern && TEXT_FORMATS.has(format) ? `{ format: '${format}' }` : undefined
}

export const pure = (call: string): string => `${PURE} ${call}`
