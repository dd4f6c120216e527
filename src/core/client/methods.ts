import { construct } from '../request/construct.ts'
import type { Constructor } from '../request/construct.ts'
import type { CallSettings, Client, RequestClass } from '../request/contract.ts'
import { identityOf } from '../request/identity.ts'
import type { ReplyOf } from '../request/reply-types.ts'
import { NAMES_NO_CLASS, senderOf } from './client.ts'

type Split<Text, Separator extends string> = Text extends `${infer Head}${Separator}${infer Tail}`
  ? `${Head}${Capitalize<Split<Tail, Separator>>}`
  : Text & string

type Words<Path> = Split<Split<Split<Split<Path, '}'>, '/'>, '-'>, '_'>
type WithBy<Path> = Path extends `${infer Head}{${infer Tail}`
  ? `${Head}/by/${WithBy<Tail extends `*${infer Rest}` ? Rest : Tail>}`
  : Path & string

// prettier-ignore
type Punctuation =
  | '.' | ':' | '?' | '=' | '&' | '$' | '@' | '(' | ')' | ',' | ';' | '+' | '!' | '~' | '%' | '#' | '*' | "'" | ' ' | '[' | ']'

type NameOf<C extends RequestClass> = C extends { operation: infer Operation extends string }
  ? Operation
  : WithBy<C['path']> extends `${string}${Punctuation}${string}`
    ? never
    : `${Lowercase<C['method']>}${Capitalize<Words<WithBy<C['path']>>>}`

type ByName<C extends RequestClass> = { [Member in C as NameOf<Member>]: Member }
type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never

type Unnamed<C extends RequestClass> = C extends unknown
  ? [NameOf<C>] extends [never]
    ? `${C['method']} ${C['path']}`
    : never
  : never
type Clashes<Named> = { [Name in keyof Named]: true extends IsUnion<Named[Name]> ? Name : never }[keyof Named]

type Nameable<C extends RequestClass, Problem = Unnamed<C> | Clashes<ByName<C>>> = [Problem] extends [never]
  ? unknown
  : { 'needs a static operation': Problem }

/** The constructor's arguments, then the settings where their place is certain. */
type Arguments<C, State> = C extends new (...args: infer Args) => unknown
  ? Args extends []
    ? [input?: undefined, settings?: CallSettings<State>]
    : Args extends Required<Args> | [unknown?]
      ? [...args: Args, settings?: CallSettings<State>]
      : Args
  : never

/** The type of `methods(api)`, which a test double can implement. */
export type Methods<C extends RequestClass, State = unknown> = {
  [Member in C as NameOf<Member>]: (...args: Arguments<Member, State>) => Promise<ReplyOf<Member>>
}

function nameOf(definition: RequestClass): string {
  if (definition.operation) return definition.operation
  const path = definition.path.replace(/{\*?/g, '/by/')
  if (/[^\p{L}\p{N}/}_-]/u.test(path)) {
    throw new TypeError(`methods: ${identityOf(definition)} has no derived name; give it a static operation`)
  }
  const words = path.split(/[/}_-]/).map((word) => word.charAt(0).toUpperCase() + word.slice(1))
  return definition.method.toLowerCase() + words.join('')
}

/**
 * A plain object with a method for each class. A method takes the constructor's arguments, then
 * the call's settings.
 *
 * @example await methods(api).getUsersById({ params: { id: 1 } })
 */
export function methods<C extends RequestClass, Errors, State>(
  api: Client<C, Errors, State> & NoInfer<Nameable<C>>,
): Methods<C, State> {
  if (senderOf(api).isOpen) throw new TypeError(`methods: ${NAMES_NO_CLASS}`)
  const named = new Map<string, RequestClass>()
  for (const member of api.requests) {
    const name = nameOf(member)
    const rival = named.get(name)
    if (rival) {
      throw new TypeError(
        `methods: ${identityOf(rival)} and ${identityOf(member)} are both named ${name}; give one a static operation`,
      )
    }
    named.set(name, member)
  }

  const entries = [...named].map(([name, member]) => {
    async function method(...args: unknown[]): Promise<unknown> {
      const { request, spare } = construct(member as unknown as Constructor, args)
      return (api as Client).send(request, spare)
    }
    return [name, method]
  })
  return Object.fromEntries(entries)
}
