import type { ReadType, WireType } from '../../core/formats/format.ts'
import type { Identity } from '../../core/request/identity.ts'
import type { ParamsFromTemplates } from '../../core/request/input.ts'
import type { DeclaredErrors, StatusesOf, StatusRange } from '../../core/request/reply-types.ts'
import type { HttpHandler } from './msw-types.ts'

/** An MSW handler that knows which class it answers. */
export type Mock<Class> = HttpHandler & { readonly '~answers': Identity<Class> }

type QueryName<Class> = Class extends { query: infer Query }
  ? WireType<Query> extends infer Fields
    ? Fields extends object
      ? (keyof Fields & string) | `${keyof Fields & string}[${string}`
      : never
    : never
  : never

/** A request as a mock sees it. */
export interface MockCall<
  Class,
  Body = Class extends { body: infer Payload } ? ReadType<Payload> : undefined,
> {
  /** The placeholders of the path and the headers, decoded. */
  params: ParamsFromTemplates<Class, string>
  query: { get(name: QueryName<Class>): string | null; getAll(name: QueryName<Class>): string[] }
  body: Body
  /** Its body is unread. */
  request: Request
}

type Success<Class> = Class extends { response: infer Response } ? WireType<Response> : undefined | void

type SuccessByStatus<Class> = Class extends { response: { '~statuses': infer Bodies } }
  ? Bodies
  : Record<StatusRange<2>, Success<Class>>

export type ErrorByStatus<Errors> = {
  [Key in keyof Errors as StatusesOf<Key, keyof Errors>]: WireType<Errors[Key]>
}

type Bodiless<Class> = Class extends { errors: infer Errors }
  ? { [Key in keyof Errors & number as Errors[Key] extends undefined ? Key : never]: undefined }
  : {}

type AllErrors<Class, WithBodies> = WithBodies & Omit<Bodiless<Class>, keyof WithBodies>

/** What `reply` gives. */
export interface Reply {
  readonly '~reply': {
    status: number | undefined
    body: unknown
    init?: Omit<ResponseInit, 'status'> | undefined
  }
}

type ReplyFunction<Bodies> = <Status extends keyof Bodies>(
  status: Status,
  ...rest: undefined extends Bodies[Status]
    ? [body?: Bodies[Status], init?: Omit<ResponseInit, 'status'>]
    : [body: Bodies[Status], init?: Omit<ResponseInit, 'status'>]
) => Reply

export type Answer<Class> = Success<Class> | Reply | Response

/** It has a name, so that the compiler's message about a resolver does not spell it out. */
interface ResolverCall<Class, GroupErrors> extends MockCall<Class> {
  /** The request's cookies. In a browser, they include those that mocks have set. */
  cookies: Record<string, string>
  /** A reply with a status or headers. The body is checked against `response` and `errors`. */
  reply: ReplyFunction<
    SuccessByStatus<Class> & AllErrors<Class, ErrorByStatus<DeclaredErrors<Class, GroupErrors>>>
  >
}

export type Resolver<Class, GroupErrors> = (
  call: ResolverCall<Class, GroupErrors>,
) => Answer<Class> | Promise<Answer<Class>>

export interface MockOptions<Class> {
  /** Replaces the client's base URL. Needed when that is a resolver. */
  baseUrl?: string | URL | undefined
  /** Answers one call, and leaves later ones to the next handler. */
  once?: boolean
  /** Tells apart classes that share a route. Its `body` is decoded but not yet validated. */
  match?: (
    call: MockCall<Class, Class extends { body: infer Payload } ? WireType<Payload> : undefined> &
      Pick<ResolverCall<Class, {}>, 'cookies'>,
  ) => boolean | Promise<boolean>
}
