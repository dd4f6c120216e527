import type { Payload } from '../formats/format.ts'
import type { Schema } from '../schema.ts'

export type Method = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS' | 'QUERY'

/** Error bodies by status, by range or as `default`. `undefined` declares a status and no body for it. */
export type ErrorMap = { readonly [Key in number | `${3 | 4 | 5}XX` | 'default']?: Payload | undefined }

/** The statics of a request class that describe its endpoint. */
export interface Definition {
  readonly method: Method
  readonly path: string
  readonly headers?: Readonly<Record<string, string>>
  readonly params?: Schema
  readonly query?: Schema
  readonly body?: Payload
  readonly response?: Payload
  readonly errors?: ErrorMap
  readonly operation?: string
}

/** A request value of any class. */
export interface AnyRequest {
  readonly '~class': unknown
  readonly input: { readonly params?: unknown; readonly query?: unknown; readonly body?: unknown }
}

/** The class behind a request value, or a class itself. */
export type ClassOf<R> = R extends { readonly '~class': infer C } ? C : R
