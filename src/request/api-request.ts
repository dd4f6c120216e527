import type { Settings } from '../client/settings.ts'
import type { Payload } from '../formats/format.ts'
import type { Schema } from '../schema.ts'
import type { InputOf } from './input.ts'

export type Method = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS' | 'QUERY'

/** Error bodies by status, by range or as `default`. */
export type ErrorMap = { readonly [Key in number | `${3 | 4 | 5}XX` | 'default']?: Payload }

/** The statics of a request class. */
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
  readonly settings?: Settings<any>
}

/** A request value of any class. */
export interface AnyRequest {
  readonly '~class': unknown
  readonly input: { readonly params?: unknown; readonly query?: unknown; readonly body?: unknown }
}

/** Any request class. */
export interface RequestClass extends Definition {
  readonly prototype: AnyRequest
}

/** The class behind a request value, or a class itself. */
export type ClassOf<R> = R extends { readonly '~class': infer C } ? C : R

/**
 * The base of every endpoint. Statics are not part of an instance's type, so a class hands itself
 * to its base.
 *
 * @example
 * class GetUser extends ApiRequest<typeof GetUser> {
 *   static readonly method = 'GET'
 *   static readonly path = '/users/{id}'
 *   static readonly response = User
 * }
 */
export class ApiRequest<C> {
  /** Carries the class's type. It does not exist at run time. */
  declare readonly '~class': C
  /** The `{ params, query, body }` that the request was built from. */
  declare readonly input: Readonly<InputOf<C>>

  constructor(...input: {} extends InputOf<C> ? [input?: InputOf<C>] : [input: InputOf<C>])
  constructor(input?: object) {
    const parts: Record<string, object> = { ...input }
    // Copied, so that a caller who reuses the object in a loop does not change earlier requests.
    for (const part of ['params', 'query']) if (parts[part]) parts[part] = Object.freeze({ ...parts[part] })
    this.input = Object.freeze(parts) as InputOf<C>
  }
}

export function classOf(request: AnyRequest): RequestClass {
  return request.constructor as unknown as RequestClass
}
