// What a class can say and OpenAPI cannot. `export` writes it under one extension, and `import` reads it back. A
// spec is anybody's file, so each hint is checked as it is read.
import type { MultipartOptions } from '../../core/formats/format.ts'
import { multipart } from '../../core/formats/multipart.ts'
import { typed } from '../../core/schema.ts'
import { queryStyle } from '../../core/values/query-style.ts'
import type { QueryStyleOptions } from '../../core/values/query-style.ts'
import { entriesOf } from './read/json.ts'
import type { Json } from './read/json.ts'

const EXTENSION = 'x-request-group'
/** Where OpenAPI 3.1 may keep a method that only 3.2 has. */
export const OTHER_METHODS = 'x-oai-additionalOperations'

export interface Hints {
  /** On a parameter: its name in the input, where that differs. */
  name?: string | undefined
  /** On a header or a query parameter: its value, with placeholders. */
  template?: string | undefined
  /** On an object in the query: its fields are the query's own. */
  isWholeQuery?: boolean | undefined
  /** On an operation or a form. */
  queryStyle?: QueryStyleOptions | undefined
  /** On a multipart body. */
  parts?: MultipartOptions | undefined
  /** On JSON: the key that holds the payload. */
  envelope?: string | undefined
  /** On a stream: what ends it. */
  until?: string | undefined
  /** On a media type: the format names no type of its own. */
  isAnyType?: boolean | undefined
}

export function hinted(hints: Hints): Json {
  const given = Object.entries(hints).filter(([, value]) => value !== undefined && value !== false)
  return given.length > 0 ? { [EXTENSION]: Object.fromEntries(given) } : {}
}

const isText = (value: unknown): boolean => typeof value === 'string'

const TESTS: Record<keyof Hints, (value: any) => unknown> = {
  name: isText,
  template: isText,
  envelope: isText,
  until: isText,
  isWholeQuery: (value) => value === true,
  isAnyType: (value) => value === true,
  queryStyle: (value) => value === Object(value) && queryStyle(value),
  parts: (value) => value === Object(value) && multipart(typed(), value),
}

function isSound([name, value]: [string, unknown]): boolean {
  try {
    return Object.hasOwn(TESTS, name) && !!TESTS[name as keyof Hints](value)
  } catch {
    return false
  }
}

export const hintsOf = (holder: Json | undefined): Hints =>
  Object.fromEntries(entriesOf(holder?.[EXTENSION]).filter(isSound))
