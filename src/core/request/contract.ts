// The public types that must name each other: a class has settings, settings hold middleware, middleware sees
// its client, and a client lists classes.
import type { DecodeError } from '../errors.ts'
import type { Admitted } from './admitted.ts'
import type { AnyRequest, Definition } from './definition.ts'
import type { ErrorOf, ReplyOf, ReportedError, Result } from './reply-types.ts'

/** Any request class. */
export interface RequestClass extends Definition {
  readonly settings?: Settings<any>
  readonly prototype: AnyRequest
}

/** Gives a header's value, once a call. `undefined` leaves the header out. */
export type HeaderFunction = (
  request: AnyRequest,
) => string | null | undefined | Promise<string | null | undefined>

export type HeaderSetting = HeadersInit | Readonly<Record<string, string | HeaderFunction | undefined>>

/** A `Middleware`. The first argument is only for the compiler's message to show. */
type MiddlewareSuchAs<_Example, State> = (
  request: Request,
  next: (request: Request) => Promise<Response>,
  context: MiddlewareContext<State>,
) => Promise<Response>

/** The fields of `RequestInit` that a request does not set itself, and those that platforms add. */
type InitSetting = {
  [Name in Exclude<keyof RequestInit, 'method' | 'headers' | 'body' | 'signal'>]?:
    RequestInit[Name] | undefined
} & { next?: unknown; dispatcher?: unknown; cf?: unknown }

/** Written as a method, so that a hook which knows one group's errors still fits `Settings`. */
type Hook<Failure> = { hook(error: Failure, request: AnyRequest): unknown }['hook']

/** What a group, `api.with()`, a class or a call may set. The nearest value wins. */
export interface Settings<State = unknown, Failure = ReportedError<{}>> {
  /** A relative one resolves against the page. Its own path and query are kept. Default: the page's origin. */
  baseUrl?: string | URL | ((request: AnyRequest) => string | URL | Promise<string | URL>) | undefined
  /** Names the API in cache keys. Needed there when `baseUrl` is a resolver. */
  id?: string | undefined
  /** Merged case-insensitively. `undefined` removes an inherited header. */
  headers?: HeaderSetting | undefined
  /** Milliseconds per attempt. Covers the body of a buffered reply, and a stream up to its headers. Default: 30,000. */
  timeout?: number | false | undefined
  /** Milliseconds of silence allowed before each piece of a reply's body, streams included. Default: no limit. */
  idleTimeout?: number | false | undefined
  /** `false` switches an inherited one off. */
  retry?: MiddlewareSuchAs<'exponential({ attempts: 3 })', State> | false | undefined
  /** `false` switches an inherited one off. */
  auth?: MiddlewareSuchAs<'bearer(token)', State> | false | undefined
  /** Runs once around the call. Lists add up. */
  use?: readonly Middleware<State>[] | undefined
  /** Runs once around each attempt. Lists add up. */
  perAttempt?: readonly Middleware<State>[] | undefined
  /** Gets the error that a call or its stream ends with, unless that is an abort. What it throws replaces the error. */
  onError?: Hook<NoInfer<Failure>> | false | undefined
  /** Gets the error of a reply that fails its schema. Unless it throws, the reply is delivered as it was parsed. */
  onInvalidReply?: Hook<DecodeError> | false | undefined
  /** Your own value, handed to middleware. */
  state?: State
  /** The transport. `init` has the fields that a `Request` may drop, if any. Default: the global `fetch`. */
  fetch?: ((request: Request, init?: RequestInit) => Response | Promise<Response>) | undefined
  /** Other `RequestInit` fields, merged key by key. */
  init?: InitSetting | undefined
  parseJson?: ((text: string) => unknown) | undefined
  stringifyJson?: ((value: unknown) => string | undefined) | undefined
  /** Writes the query, without its `?`. See `queryStyle`. */
  serializeQuery?: ((query: Record<string, unknown>) => string) | undefined
  /** The cap on a buffered reply, counted after decompression. Default: 256 MiB. */
  maxResponseBytes?: number | undefined
}

/** A group's settings, which may also declare `errors` for all its classes. */
export interface GroupSettings<
  State = unknown,
  Errors = {},
  Failure = ReportedError<NoInfer<Errors>>,
> extends Settings<State, Failure> {
  errors?: Errors
}

/** One call's settings. */
export interface CallSettings<State = unknown, Failure = ReportedError<{}>> extends Settings<State, Failure> {
  signal?: AbortSignal | undefined
}

/** What middleware knows about the call. */
export interface MiddlewareContext<State = unknown> {
  /** The request value that was sent. */
  readonly call: AnyRequest
  readonly client: Client
  /** The settings in force, with all layers merged. */
  readonly settings: Readonly<CallSettings<any>>
  readonly state: State
  /** 1 at first, and one more each time that any middleware calls `next` again. */
  readonly attempt: number
  /** False when the body is a one-shot stream, so that `next` can be called only once. */
  readonly replayable: boolean
}

/** Wraps a call or an attempt. It may call `next` again, or never. */
export type Middleware<State = unknown> = (
  request: Request,
  next: (request: Request) => Promise<Response>,
  context: MiddlewareContext<State>,
) => Promise<Response>

/** A client for the classes `C`. With no type arguments, it accepts every request. */
export interface Client<C extends RequestClass = RequestClass, Errors = {}, State = any> {
  /** The typed reply. Rejects outside 2xx. */
  send<R extends AnyRequest>(
    this: void,
    request: Admitted<R, C>,
    settings?: CallSettings<State, ReportedError<Errors>>,
  ): Promise<ReplyOf<R>>
  /** The reply or the error, as a value. A bug in your own middleware still throws. */
  trySend<R extends AnyRequest>(
    this: void,
    request: Admitted<R, C>,
    settings?: CallSettings<State, ReportedError<Errors>>,
  ): Promise<Result<ReplyOf<R>, ErrorOf<R, { '~errors'?: Errors }>>>
  /** The unread `Response`, whatever its status. */
  sendRaw<R extends AnyRequest>(
    this: void,
    request: Admitted<R, C>,
    settings?: CallSettings<State, ReportedError<Errors>>,
  ): Promise<Response>
  /** `send`, to another base URL. */
  sendTo<R extends AnyRequest>(
    this: void,
    baseUrl: string | URL,
    request: Admitted<R, C>,
    settings?: CallSettings<State, ReportedError<Errors>>,
  ): Promise<ReplyOf<R>>
  /** A new client for the same group, with these settings on top. */
  with<Next extends State = State>(
    this: void,
    settings: Settings<Next, ReportedError<Errors>>,
  ): Client<C, Errors, Next>
  /** The group's classes. */
  readonly requests: readonly C[]
  /** Carries the type of the group's `errors`. It does not exist at run time. */
  readonly '~errors'?: Errors
}

/** Any request that a client accepts: `RequestOf<typeof api>`. */
export type RequestOf<Api extends { readonly requests: readonly RequestClass[] }> =
  Api['requests'][number]['prototype']
