import type { WireType } from '../../../../core/formats/format.ts'
import type { AdmittedClass, GroupClass } from '../../../../core/request/admitted.ts'
import type { RequestClass } from '../../../../core/request/contract.ts'
import type { Overrides } from '../fake.ts'

export type Role =
  'list' | 'create' | 'read' | 'replace' | 'patch' | 'delete' | 'action' | 'signIn' | 'signUp' | 'signOut'

export interface ResourceReport {
  /** The collection's path. */
  path: string
  /** The item's field that its placeholder stands for. Empty where the path has one record. */
  id: string
  /** Set where its items are those of another path. */
  same?: string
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
      : Or<InList<Content<WireType<Response>>>, OneIn<Response>>
    : OneIn<Response>
  : Record<string, unknown>

/** The record behind the session's `me`. */
type UserOf<Me> = Me extends { response: infer Response } ? OneIn<Response> : undefined

type RecordOf<Class, Me> = [Me] extends [never]
  ? ItemOf<Class>
  : Class extends Me
    ? UserOf<Me>
    : ItemOf<Class>

type Caller<Me> = { user: [Me] extends [never] ? undefined : UserOf<Me> }

/** The classes of a sign-in. */
export interface SessionClasses<C = RequestClass, Me = C> {
  /** Replies with the user who is signed in. */
  me: Me
  /** Takes a password, and an email or a name. */
  signIn: C
  signUp?: C
  signOut?: C
  /** The classes that need nobody to be signed in. */
  open?: readonly C[]
}

/** What the classes of a resource cannot say. */
export interface Rules<Item = any, Who = { user: any }, C = RequestClass> {
  /** The first items, completed as by `fake`. A `password` is kept, and never shown. */
  start?: readonly (Overrides<Item> & { password?: string })[]
  /** Fields in which no two items may be equal. A write that would make them so gets 409. */
  unique?: readonly (keyof Item & string)[]
  /** Gives fields for a new item. They replace what was sent. */
  onCreate?(call: Who & { sent: Partial<Item> }): Overrides<Item> | undefined
  /** An item that is not visible is left out of lists, and gets 404. */
  visible?(item: Item, call: Who): boolean
  /** A change or a delete that is not allowed gets 403. */
  mayChange?(item: Item, call: Who): boolean
  /** More routes to the same items. */
  same?: readonly C[]
}

/** What `mockFromSchemas` adds to its handlers with `stateful: true`. */
export interface Backend<C extends RequestClass = RequestClass, Me = never> {
  /** What was recognised. */
  readonly resources: ResourceReport[]
  /** Each class that fits no resource, with the reason. */
  readonly stateless: { endpoint: string; reason: string }[]
  /** The live list behind a class. `params` name the parent of a nested one. */
  items<Class extends GroupClass>(
    this: void,
    requestClass: AdmittedClass<Class, C>,
    params?: Record<string, string | number | bigint>,
  ): RecordOf<Class, Me>[]
  /** Sets rules for the resource behind a class. Each replaces an earlier one of its name. */
  configure<Class extends GroupClass>(
    this: void,
    requestClass: AdmittedClass<Class, C>,
    rules: NoInfer<Rules<RecordOf<Class, Me>, Caller<Me>, C>>,
  ): void
  /** Who has sent a request, for a mock that is written by hand. */
  userOf(this: void, request: Request): Caller<Me>['user'] | undefined
  /** Starts again from the first items, with nobody signed in. */
  reset(this: void): void
}
