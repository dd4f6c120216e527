// The short form of a request class.
import { isPlain } from '../values/kinds.ts'
import { ApiRequest } from './api-request.ts'
import type { Settings } from './contract.ts'
import type { Definition, Method } from './definition.ts'
import { identityOf } from './identity.ts'
import type { InputOf } from './input.ts'
import type { Statics } from './statics.ts'

// An alias, and not exported, so that a project's declarations can spell it out.
type Route<M, Path> = {
  /**
   * The HTTP method, in upper case.
   *
   * @example endpoint('DELETE', '/session')
   */
  readonly method: M
  /**
   * A template, which is added to `baseUrl`. Each `{name}` becomes one of the request's `params`.
   *
   * @example endpoint('GET', '/users/{id}')
   */
  readonly path: Path
}

/**
 * The statics that a request's input depends on. An object literal in an `extends` clause counts as generic in `this`,
 * so the compiler copies it, and works out again all that is derived from it. This type holds the literal's values
 * and not the literal, so the input is worked out once. The condition keeps `S` out of the result's alias.
 */
type Inputs<Path, S> = S extends unknown
  ? PickInputs<
      Path,
      keyof S,
      S['headers' & keyof S],
      S['params' & keyof S],
      S['query' & keyof S],
      S['body' & keyof S]
    >
  : never

type PickInputs<Path, Given, Headers, Params, Query, Body> = {
  [Name in 'path' | (Given & ('headers' | 'params' | 'query' | 'body'))]: {
    path: Path
    headers: Headers
    params: Params
    query: Query
    body: Body
  }[Name]
}

/** A request of a class that `endpoint` gives. */
export interface EndpointRequest<Name, C, In> extends ApiRequest<any> {
  /** Comes first, so that the compiler tells two requests apart by this, and prints no schemas. It is only a type. */
  readonly '~route'?: Name
  /** Carries the class's type. It does not exist at run time. */
  readonly '~class': C
  /** The `{ params, query, body }` that the request was built from. */
  readonly input: Readonly<InputOf<In>>
}

interface Builds<Name, C, In> {
  new (
    ...input: {} extends InputOf<In> ? [input?: InputOf<In>] : [input: InputOf<In>]
  ): EndpointRequest<Name, C, In>
  readonly prototype: EndpointRequest<Name, C, In>
}

/** A request's type cannot see a static in the body of its class. This makes such a static an error. */
type NotGiven<Given> = {
  readonly [Name in Exclude<keyof Statics, Given | 'settings'>]?: Definition[Name] & {
    'give it to endpoint(), and not in the body of the class': never
  }
}

/** The class that `endpoint` gives. */
export type Endpoint<M extends Method, Path extends string, S> = Builds<
  `${M} ${Path}`,
  Route<M, Path> & S,
  Inputs<Path, S>
> &
  Route<M, Path> &
  S &
  NotGiven<keyof S>

/** What the compiler asks for in place of an argument that has other keys. */
type Advice<Key> = [Key & ('~standard' | '~format')] extends [never]
  ? `${Exclude<Key, keyof Statics> & string} is not one of headers, params, query, body, response, errors, operation and settings`
  : 'the third argument holds the statics, as in { response: User }'

/**
 * `S` is inferred through a branch that is never taken. The argument is then checked against plain `Statics`, which
 * is the same for every class, and so is fast, gives short messages and keeps its comments.
 */
type Checked<S, Key = keyof S> = [Key] extends [keyof Statics]
  ? Statics
  : [Key] extends [never]
    ? S
    : Statics & { 'fix this argument': Advice<Key> }

/** `settings` loses its exact type, so that a subclass can set others, and declarations need not spell it out. */
type Kept<S> = 'settings' extends keyof S
  ? { [Name in keyof S]: Name extends 'settings' ? Settings<any> : S[Name] }
  : S

/** The statics that a request's type depends on. */
const TYPED = ['headers', 'params', 'query', 'body', 'response', 'errors', 'operation']

function checkArguments(method: Method, path: string, statics: object): void {
  if (!/^[a-z-]+$/i.test(method ?? '') || typeof path !== 'string')
    throw new TypeError("endpoint takes a method and a path, as in endpoint('GET', '/users/{id}')")
  const label = identityOf({ method, path })
  if (!isPlain(statics) || '~standard' in statics || 'decode' in statics)
    throw new TypeError(`${label}: the third argument holds the statics, as in { response: User }`)
  const names = [...TYPED, 'settings']
  const unknown = Object.keys(statics).find((key) => !names.includes(key))
  if (unknown === undefined) return
  throw new TypeError(`${label}: endpoint() has no static "${unknown}"; it takes ${names.join(', ')}`)
}

/** Refuses a typed static in the class that extends `base`. The classes below that one follow their group's rule. */
function checkBody(requestClass: Function, base: Function): void {
  if (requestClass === base) return
  const parent = Object.getPrototypeOf(requestClass)
  if (parent !== base) return checkBody(parent, base)
  const misplaced = ['method', 'path', ...TYPED].find((name) => Object.hasOwn(requestClass, name))
  if (!misplaced) return
  throw new TypeError(
    `${requestClass.name || base.name}: give ${misplaced} to endpoint(), and not in the body of the class`,
  )
}

/** For where no class extends the result: `GetUsersById`. It is an identifier, since the devtools put it in code. */
function nameFor(method: Method, path: string, operation: string | undefined): string {
  const text = operation || `${method.toLowerCase()} ${path.replaceAll('{', ' by ')}`
  const words = text.split(/[^\p{L}\p{Nd}]+/u).map((word) => word.charAt(0).toUpperCase() + word.slice(1))
  return words.join('').replace(/^\p{Nd}/u, '_$&')
}

/**
 * A base class that has these statics: the short form of a request class.
 *
 * @param method The HTTP method, in upper case, such as `'GET'`.
 * @param path A template such as `'/users/{id}'`. Each `{name}` becomes one of the request's `params`.
 * @param statics Every other static, such as `{ response: User }`.
 * @example
 * class GetUser extends endpoint('GET', '/users/{id}', { response: User, errors: { 404: Problem } }) {}
 */
export function endpoint<M extends Method, Path extends string, const S extends object = {}>(
  method: M,
  path: Path,
  statics?: Checked<S>,
): Endpoint<M, Path, Kept<S>>
/* @__NO_SIDE_EFFECTS__ */
export function endpoint(method: Method, path: string, statics: Statics = {}): unknown {
  checkArguments(method, path, statics)
  let lastChecked: Function | undefined
  class Base extends ApiRequest<unknown> {
    static readonly method = method
    static readonly path = path
    constructor(input?: {}) {
      super(input)
      if (new.target !== lastChecked) checkBody(new.target, Base)
      lastChecked = new.target
    }
  }
  // By descriptor, so that a getter stays one, as in the long form.
  return Object.defineProperties(Base, {
    ...Object.getOwnPropertyDescriptors(statics),
    name: { value: nameFor(method, path, statics.operation) },
  })
}
