import type { WireType } from '../formats/format.ts'

/** The placeholders of a template as written, with their `*` and `?` marks. */
type Marked<Template> = Template extends `${string}{${infer After}`
  ? After extends `{${infer Rest}`
    ? Marked<Rest>
    : After extends `${infer Name}}${infer Rest}`
      ? Name | Marked<Rest>
      : never
  : never

type Placeholders<C> =
  | (C extends { path: infer Path } ? Marked<Path> : never)
  | (C extends { headers: infer Headers } ? Marked<keyof Headers | Headers[keyof Headers]> : never)

type RequiredNames<P> = P extends `${string}?` ? never : P extends `*${infer Name}` ? Name : P
type OptionalNames<P> = P extends `${infer Name}?` ? Name : never

/** The placeholders of a class's templates, each of type `Value`. */
export type ParamsFromTemplates<C, Value, P = Placeholders<C>> = {
  [Name in RequiredNames<P> & string]: Value
} & ([OptionalNames<P>] extends [never] ? unknown : { [Name in OptionalNames<P>]?: Value | undefined })

type Inferred<C> = ParamsFromTemplates<C, string | number | bigint>

type Params<C> = C extends { params: infer S }
  ? WireType<S> & Omit<Inferred<C>, keyof WireType<S>>
  : [ColonAdvice<C>] extends [never]
    ? Inferred<C>
    : Inferred<C> & ColonAdvice<C>

type ColonNames<Path> = Path extends `${string}/:${infer After}`
  ? After extends `${infer Name}/${infer Rest}`
    ? Name | ColonNames<`/${Rest}`>
    : After
  : never

/** Explains a param that was meant for `/:name`. */
type ColonAdvice<C> = C extends { path: `${string}/:${string}` }
  ? {
      [Name in Exclude<ColonNames<C['path']>, Placeholders<C>>]?: `write {${Name}} in the path, not :${Name}`
    }
  : never

// An undeclared part is `never` and not merely absent, so that it is also refused in a variable.
type ParamsPart<C> = [Placeholders<C>] extends [never]
  ? { params?: ColonAdvice<C> }
  : {} extends Params<C>
    ? { params?: Params<C> }
    : { params: Params<C> }

type QueryPart<C> = C extends { query: infer S }
  ? {} extends WireType<S>
    ? { query?: WireType<S> }
    : { query: WireType<S> }
  : { query?: never }

type BodyPart<C> = C extends { body: infer S }
  ? undefined extends WireType<S>
    ? { body?: WireType<S> }
    : { body: WireType<S> }
  : { body?: never }

/** The `{ params, query, body }` of a request or of its class. */
export type InputOf<R> = R extends { readonly '~class': infer C }
  ? ParamsPart<C> & QueryPart<C> & BodyPart<C>
  : ParamsPart<R> & QueryPart<R> & BodyPart<R>
