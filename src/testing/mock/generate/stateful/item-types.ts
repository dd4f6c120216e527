// The type of the item behind a class, as far as the compiler can see it.
import type { WireType } from '../../../../core/formats/format.ts'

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
      : Or<InList<Content<WireType<Response>>>, OneIn<Response>>
    : OneIn<Response>
  : Record<string, unknown>

/** The record behind the session's `me`. */
type UserOf<Me> = Me extends { response: infer Response } ? OneIn<Response> : undefined

export type RecordOf<Class, Me> = [Class] extends [never]
  ? never
  : [Me] extends [never]
    ? ItemOf<Class>
    : Class extends Me
      ? UserOf<Me>
      : ItemOf<Class>

export type Caller<Me> = { user: [Me] extends [never] ? undefined : UserOf<Me> }

type ReplyBody<Class> = Class extends { response: infer Response } ? Content<WireType<Response>> : never

/** The places in a class's reply, two keys down at most. `''` is its top. */
export type PlaceIn<Class, Fields = Known<ReplyBody<Class>>> =
  | ''
  | (Fields extends readonly unknown[]
      ? never
      : { [Key in keyof Fields & string]: Key | `${Key}.${string}` }[keyof Fields & string])

type At<Value, Place> = Place extends `${infer Key}.${infer Rest}`
  ? At<At<Value, Key>, Rest>
  : Place extends keyof Value
    ? NonNullable<Value[Place]>
    : Value

/** The class of the group that reads the item in whose path a class lies: `/posts/{id}`, for `/posts/{id}/star`. */
type ReaderAbove<Class, C> = C extends { method: 'GET'; path: infer Path extends `${string}}` }
  ? Class extends { path: `${Path}/${infer Rest}` }
    ? Rest extends `${string}{${string}`
      ? never
      : C
    : never
  : never

/** Whether a class writes one word below an item, where no class of the group reads. */
type IsAction<Class, C> = Class extends { method: 'GET' }
  ? false
  : Class extends { path: infer Path extends `${string}}/${string}` }
    ? Path extends `${string}}`
      ? false
      : [Extract<C, { method: 'GET'; path: Path | `${Path}/{${string}}` }>] extends [never]
        ? true
        : false
    : false

/** The item that a class's rules get: that of `of`, or what its reply has, or that of the path above an action. */
export type RuledItem<Class, C, Me, Of, Place> = [Of] extends [never]
  ? [Place] extends [never]
    ? IsAction<Class, C> extends true
      ? Or<
          RecordOf<ReaderAbove<Class, C>, Me>,
          Class extends { response: unknown } ? RecordOf<Class, Me> : Record<string, any>
        >
      : RecordOf<Class, Me>
    : Or<Elements<At<ReplyBody<Class>, Place>>, At<ReplyBody<Class>, Place>>
  : RecordOf<Of, Me>

export type BodyOf<Class> = Class extends { body: infer Body } ? WireType<Body> : undefined
export type QueryOf<Class> = Class extends { query: infer Query } ? NonNullable<WireType<Query>> : {}

/** The keys of a query or a body. Those of a list's items count too. */
export type KeysOf<Value> = Value extends readonly (infer Item)[]
  ? KeysOf<Item>
  : Value extends Blob | string | number | Uint8Array
    ? 'body'
    : Value extends object
      ? keyof Value & string
      : never
