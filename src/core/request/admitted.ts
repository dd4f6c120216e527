// The compiler's test of membership.
import type { Payload } from '../formats/format.ts'
import type { AnyRequest, ClassOf, Definition } from './definition.ts'
import type { Identity } from './identity.ts'

/** Looser than `RequestClass`, so that a flaw in a class is reported once, by its group. */
export interface GroupClass extends Pick<Definition, 'method' | 'path' | 'operation'> {
  readonly prototype: AnyRequest
}

// Membership is a lookup by identity. Testing a request against the union of all members would
// make type checking quadratic in the size of the group.
type Index<C extends GroupClass> = { [Member in C as Identity<Member>]: Member['prototype'] }

type Outsiders<R, Members> = R extends unknown
  ? Members extends { [_ in Identity<ClassOf<R>>]: infer Member }
    ? R extends Member
      ? never
      : Identity<ClassOf<R>>
    : Identity<ClassOf<R>>
  : never

/**
 * What the compiler asks for in place of an outsider. Listing the members lets a type parameter
 * through: while the check is deferred, an argument must fit both of its branches.
 */
type NotInThisGroup<Outsider, Members> = Members | { 'not in this group': Outsider }

/** Any request. The compiler falls back to that when it is given something else, and then shows the argument. */
type Expected<_Advice> = { [Key in keyof AnyRequest]: AnyRequest[Key] }

type OutsidersOf<R, C extends GroupClass> = string extends C['path'] ? never : Outsiders<R, Index<C>>

/** `R` itself if it is a request of the classes `C`. Otherwise a type that names its method and path. */
export type Admitted<R, C extends GroupClass> = [OutsidersOf<R, C>] extends [never]
  ? AnyRequest extends R
    ? Expected<'a request and not its class: write new YourClass(…)'>
    : R
  : NoInfer<NotInThisGroup<OutsidersOf<R, C>, C['prototype']>>

/** As `Admitted`, for a class. */
export type AdmittedClass<Class extends GroupClass, C extends GroupClass> = [
  OutsidersOf<Class['prototype'], C>,
] extends [never]
  ? Class
  : NoInfer<NotInThisGroup<OutsidersOf<Class['prototype'], C>, C>>

type Uncalled<C> = {
  [Name in keyof C & ('params' | 'query' | 'body' | 'response')]: C[Name] extends Payload | undefined
    ? never
    : C[Name] extends (...args: never) => Payload
      ? `${Name} is a function: call it, as in typed<T>()`
      : `${Name} must be a schema or a format`
}[keyof C & ('params' | 'query' | 'body' | 'response')]

export type OldZod = { safeParse: unknown; '~standard'?: undefined }
type PayloadsOf<C> = C[keyof C & ('params' | 'query' | 'body' | 'response')]

type Misfit<C> = [Uncalled<C>] extends [never]
  ? 'method must be upper-case, errors must hold schemas such as typed<T>(), and settings must fit settings({ … })'
  : Uncalled<C>

/** What is wrong with a class. Some of these would switch other checks off silently. */
type Flaw<C, Sound> = C extends { method: infer Method; path: infer Path; prototype: infer Instance }
  ? string extends Method | Path | (C extends { operation: infer Operation } ? Operation : never)
    ? 'method, path and operation must be `static readonly`'
    : string extends (C extends { headers: infer Headers } ? Headers[keyof Headers] : never)
      ? `${Identity<C>}: headers need \`as const\``
      : C extends Sound
        ? Identity<C> extends Identity<ClassOf<Instance>>
          ? never
          : `${Identity<C>}: a class must pass itself to ApiRequest<typeof …>`
        : [
              Extract<
                PayloadsOf<C> | (C extends { errors: infer Errors } ? Errors[keyof Errors] : never),
                OldZod
              >,
            ] extends [never]
          ? `${Identity<C>}: ${Misfit<C>}`
          : 'a schema needs Zod 3.24 or later, which has Standard Schema'
  : 'a class needs `static readonly method` and `static readonly path`'

export type Flawless<C, Sound> = [Flaw<C, Sound>] extends [never]
  ? unknown
  : { 'fix this request class': Flaw<C, Sound> }
