import type { WireType } from '../../../../core/formats/format.ts'
import type { AdmittedClass, GroupClass } from '../../../../core/request/admitted.ts'
import type { RequestClass } from '../../../../core/request/contract.ts'

export type Role = 'list' | 'create' | 'read' | 'replace' | 'patch' | 'delete'

export interface ResourceReport {
  /** The collection's path. */
  path: string
  /** The item's field that its placeholder stands for. */
  id: string
  classes: Partial<Record<Role, RequestClass>>
  /** The same by their identities, for a log. */
  endpoints: Partial<Record<Role, string>>
}

type Known<Value> = { [Key in keyof Value as string extends Key ? never : Key]-?: NonNullable<Value[Key]> }

/** Inside `withHeaders` and `byStatus`. */
type Content<Value> = Value extends { body: infer Body }
  ? [Exclude<keyof Value, 'body' | 'status' | 'headers'>] extends [never]
    ? Content<NonNullable<Body>>
    : Value
  : Value

type Elements<Value> = Value extends readonly (infer Item extends object)[] ? Item : never
type InFields<Value> = Elements<Known<Value>[Exclude<keyof Known<Value>, 'errors' | 'links' | 'included'>]>
type Or<First, Second> = [First] extends [never] ? Second : First
type Deeper<Field> = Field extends readonly unknown[] ? never : Field extends object ? InFields<Field> : never
type InList<Value> = Or<Elements<Value>, Or<InFields<Value>, Deeper<Known<Value>[keyof Known<Value>]>>>

type Unwrapped<
  Value,
  Rest = Omit<Known<Value>, 'meta' | 'links' | 'success' | 'status' | 'message' | 'errors'>,
> = {
  [Key in keyof Rest]: [Exclude<keyof Rest, Key>] extends [never] ? Extract<Rest[Key], object> : never
}[keyof Rest]

type Inside<Value> = Or<Unwrapped<Value>, Value>
type OneIn<Response> = Inside<Inside<Content<WireType<Response>>>>

type ItemOf<Class> = Class extends { response: infer Response }
  ? Class extends { method: 'GET'; path: infer Path }
    ? Path extends `${string}}${'' | '/' | '.json'}`
      ? OneIn<Response>
      : InList<Content<WireType<Response>>>
    : OneIn<Response>
  : Record<string, unknown>

/** What `mockFromSchemas` adds to its handlers with `stateful: true`. */
export interface Backend<C extends RequestClass = RequestClass> {
  /** What was recognised. */
  readonly resources: ResourceReport[]
  /** Each class that fits no resource, with the reason. */
  readonly stateless: { endpoint: string; reason: string }[]
  /** The live list behind a class. `params` name the parent of a nested one. */
  items<Class extends GroupClass>(
    this: void,
    requestClass: AdmittedClass<Class, C>,
    params?: Record<string, string | number | bigint>,
  ): ItemOf<Class>[]
  /** Starts again from the generated items. */
  reset(this: void): void
}
