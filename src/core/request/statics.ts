// The statics of the short form, with the comments that an editor shows.
import type { Payload } from '../formats/format.ts'
import type { Schema } from '../schema.ts'
import type { OldZod } from './admitted.ts'
import type { Settings } from './contract.ts'
import type { ErrorMap } from './definition.ts'

// The argument is only for the compiler's message to show. An old Zod passes, so that the group can say what it lacks.
type SchemaSuchAs<_Example> = Schema | OldZod
type SchemaOrFormatSuchAs<_Example> = Payload | OldZod

/** The third argument of `endpoint`. */
export interface Statics {
  /**
   * Headers to send. Names and values are templates, and `{name?}` leaves a header out when its value is absent.
   *
   * @example endpoint('PUT', '/me', { headers: { 'If-Match': '{etag?}' } })
   */
  readonly headers?: Readonly<Record<string, string>> | undefined
  /**
   * A schema that narrows or validates the placeholders. Without it they take a string, number or bigint.
   *
   * @example endpoint('GET', '/users/{id}', { params: typed<{ id: number }>() })
   */
  readonly params?: SchemaSuchAs<'typed<T>()'> | undefined
  /**
   * The query's schema. Without it, a request takes no `query`.
   *
   * @example endpoint('GET', '/users', { query: typed<{ page?: number }>() })
   */
  readonly query?: SchemaSuchAs<'typed<T>()'> | undefined
  /**
   * What is sent: a schema, which means JSON, or a format such as `form(…)` or `multipart(…)`.
   *
   * @example endpoint('POST', '/users', { body: z.object({ name: z.string() }) })
   */
  readonly body?: SchemaOrFormatSuchAs<'typed<T>()'> | undefined
  /**
   * What a 2xx reply holds: a schema, which means JSON, or a format such as `text()`. Without it, the reply is discarded.
   *
   * @example endpoint('GET', '/me', { response: z.object({ id: z.number() }) })
   */
  readonly response?: SchemaOrFormatSuchAs<'typed<T>()'> | undefined
  /**
   * The bodies of errors, by status, by range or as `default`. The most specific wins.
   *
   * @example endpoint('GET', '/me', { errors: { 404: Problem, '5XX': text() } })
   */
  readonly errors?:
    { readonly [Key in keyof ErrorMap]?: SchemaOrFormatSuchAs<'typed<T>()'> | undefined } | undefined
  /**
   * The endpoint's name under `methods()`. It also tells apart two classes that have the same method and path.
   *
   * @example endpoint('GET', '/me', { operation: 'whoAmI' })
   */
  readonly operation?: string | undefined
  /**
   * Settings for this endpoint. They beat the group's, and a call's beat them.
   *
   * @example endpoint('GET', '/report', { settings: { timeout: 60_000 } })
   */
  readonly settings?: Settings<any> | undefined
}
