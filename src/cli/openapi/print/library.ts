import { TEXT_FORMATS } from '../../../testing/mock/generate/text-formats.ts'
import { childrenOf } from '../model/shape.ts'
import type { Shape } from '../model/shape.ts'
import type { Examples } from './examples.ts'

/** How the output says things in one schema library. A schema is given and taken as code. */
export interface Library {
  /** Whether it can choose a union's option by a tag only if that option is an object. */
  needsObjects: boolean
  /** The start of schemas.ts, once its schemas are printed: the import, and the helpers that they call. */
  schemasHead(blocks: string[]): string[]
  schemaOf(shape: Shape): string
  examples: Examples
  typeOf(name: string): string
  /** The type and the value of a schema that reaches itself. With `converts`, its input is of another type. */
  recursive(name: string, schema: string, converts: boolean): { type: string; value: string }

  /** The same for requests.ts. */
  requestsHead(): string[]
  /** A call that makes a named schema optional. */
  optional(name: string): string
  /** A call that makes a schema take its output, such as a `Date`, and send its input. */
  encoded(schema: string, onlyRenames: boolean): string
}

/** The metadata that tells generated mocks of a format which is not checked. A pattern tells them enough. */
export function formatAsMetadata({ format, pattern }: Shape & { kind: 'string' }): string | undefined {
  return !pattern && TEXT_FORMATS.has(format) ? `{ format: '${format}' }` : undefined
}

/** Both libraries assign each field to a new object, and this one would become its prototype. */
export const PROTO = '__proto__'

export const listsProto = (shape: Shape): boolean =>
  (shape.kind === 'object' && shape.fields.some(({ name }) => name === PROTO)) ||
  childrenOf(shape).some(listsProto)
