import type { AdmittedClass, GroupClass } from '../../../../core/request/admitted.ts'
import type { RequestClass } from '../../../../core/request/contract.ts'
import type { Overrides } from '../fake.ts'
import type { BodyOf, Caller, KeysOf, PlaceIn, QueryOf, RecordOf, RuledItem } from './item-types.ts'

/** What a class does with the items of its resource. */
export type ClassRole =
  | 'list'
  | 'create'
  | 'read'
  | 'replace'
  | 'patch'
  | 'delete'
  | 'clear'
  | 'attach'
  | 'detach'
  | 'action'
  | 'download'

export type Role = ClassRole | 'signIn' | 'signUp' | 'signOut' | 'refresh'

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

/** The classes of a sign-in. */
export interface SessionClasses<C = RequestClass, Me = C, Password = string> {
  /** Replies with the user who is signed in. */
  me: Me
  /** Takes a password, and an email or a name. With no body, it takes them by HTTP Basic. */
  signIn: C
  signUp?: C
  /** Ends all the tokens of a sign-in. */
  signOut?: C
  /** Takes a refresh token or a cookie, and gives new tokens. */
  refresh?: C
  /** The field that holds a password, on every route. Default: the one that `signIn` takes. */
  password?: Password
  /** The classes that need nobody to be signed in. */
  open?: readonly C[]
}

export type OnDelete = 'clear' | 'cascade' | 'refuse'

/** A class of the resource that a field points at. `false` says that it holds a copy, or a plain value. */
export type LinkRule<C = RequestClass> = C | false | { to: C; onDelete?: OnDelete }

type UsualPassword = 'password' | 'passwd' | 'pass' | 'pwd' | 'passphrase'

/** What an item of `start` may have beside its fields: a user's password, and a file to download. */
type Beside<Item, Password> = {
  [Name in Exclude<UsualPassword | Capitalize<UsualPassword> | (Password & string), keyof Item>]?: string
} & { [Name in Exclude<'file', keyof Item>]?: Blob }

/** What the classes of a resource cannot say. */
export interface ResourceRules<Item = any, Who = { user: any }, Password = never> {
  /** The first items, completed as by `fake`, or how many to generate. A user's password is kept, and never shown. */
  start?: number | readonly (Overrides<Item> & Beside<Item, Password>)[]
  /** Fields in which no two items may be equal. A write that would make them so gets 409. */
  unique?: readonly (keyof Item & string)[]
  /** Gives fields for a new item. They replace what was sent. */
  onCreate?(call: Who & { sent: Partial<Item> }): (Overrides<Item> & Beside<Item, Password>) | undefined
  /** An item that is not visible is left out of lists, and gets 404. */
  visible?(item: Item, call: Who): boolean
  /** A change or a delete that is not allowed gets 403. */
  mayChange?(item: Item, call: Who): boolean
}

/** The keys of a class's query and body, with what lies inside them. A class that declares neither may be sent any. */
type InputKey<Class, Key extends string = KeysOf<QueryOf<Class>> | KeysOf<BodyOf<Class>>> = [Key] extends [
  never,
]
  ? string
  : Key | `${Key}.${string}` | `${Key}[${string}`

type Asked<Class> = QueryOf<Class> & (BodyOf<Class> extends infer Body extends object ? Body : {})

/** The rules for a class, and for the resource behind it. */
export interface Rules<
  Item = any,
  Who = { user: any },
  C = RequestClass,
  Class = unknown,
  Password = never,
> extends ResourceRules<Item, Who, Password> {
  /**
   * Turns the class's body into the item's fields. A list makes several items. On `signIn` it gives `{ name, password }`.
   *
   * @example sent: ({ user, password }) => ({ ...user, password })
   */
  sent?(
    body: BodyOf<Class>,
    call: Who & { params: Record<string, string>; query: QueryOf<Class> },
  ): object | string | undefined
  /**
   * A test for each key of the query that filters. It runs when the key is sent, and gets its value.
   *
   * @example where: { cheap: (item, isCheap) => item.price < 10 === isCheap }
   */
  where?: [keyof Asked<Class>] extends [never]
    ? Record<string, (item: Item, value: string, call: Who) => unknown>
    : {
        [Key in keyof Asked<Class>]?: (
          item: Item,
          value: NonNullable<Asked<Class>[Key]>,
          call: Who,
        ) => unknown
      } & {
        [key: `${string}[${string}`]: (item: Item, value: any, call: Who) => unknown
      }
  /**
   * Keys of the query and fields of the body that are meant to have no effect.
   *
   * @example ignore: ['include']
   */
  ignore?: readonly InputKey<Class>[]
  /**
   * For an action: the fields that it sets on its item.
   *
   * @example change: (post) => ({ stars: post.stars + 1 })
   */
  change?(
    item: Item,
    call: Who & { sent: BodyOf<Class> },
  ): (Overrides<Item> & Beside<Item, Password>) | undefined
  /**
   * Which fields of the resource point at which other. `false` keeps a copy, and no link.
   *
   * @example links: { tagIds: ListTags, ownerId: { to: ListUsers, onDelete: 'cascade' } }
   */
  links?: { [Name in keyof Item]?: LinkRule<C> }
  /** More routes to the same items. */
  same?: readonly C[]
}

/** The rules that say what a class's item is, and so type the others. */
interface Placement<Of, Place> {
  /** What the class does. `false` gives it no state. */
  role?: ClassRole | false
  /** A class of the resource that it belongs to, where its path does not show that. */
  of?: Of
  /** Where its reply has the item or the list, such as `'data.rows'`. */
  at?: Place
}

/** What `mockFromSchemas` adds to its handlers with `stateful: true`. */
export interface Backend<C extends RequestClass = RequestClass, Me = never, Password = never> {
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
  /** A table of what each class does, on which resource, and which rule decided that. */
  explain(this: void): string
  /** Sets rules for a class, and for the resource behind it. Each replaces an earlier one, but `ignore`, `where` and `links` add up. */
  configure<Class extends GroupClass, Of extends C = never, const Place extends PlaceIn<Class> = never>(
    this: void,
    requestClass: AdmittedClass<Class, C>,
    rules: Placement<Of, Place> &
      NoInfer<Rules<RuledItem<Class, C, Me, Of, Place>, Caller<Me>, C, Class, Password>>,
  ): void
  /** Who has sent a request, for a mock that is written by hand. */
  userOf(this: void, request: Request): Caller<Me>['user'] | undefined
  /** Starts again from the first items, with nobody signed in. */
  reset(this: void): void
}
