import type {
  AbortError,
  ApiError,
  DecodeError,
  HttpError,
  InvalidRequestError,
  NetworkError,
  TimeoutError,
} from '../errors.ts'
import type { ReadType } from '../formats/format.ts'
import type { ClassOf } from './definition.ts'

/** What `send` resolves to, for a request or its class. */
export type ReplyOf<R> = R extends unknown
  ? ClassOf<R> extends { response: infer Response }
    ? ReadType<Response>
    : undefined
  : never

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9
type ToNumber<Text> = Text extends `${infer N extends number}` ? N : never
export type StatusRange<First extends string | number> = ToNumber<`${First}${Digit}${Digit}`>

type Exact<Key> = Key extends number ? Key : ToNumber<Key>
type Ranged<Key> = Key extends `${infer First}XX` ? StatusRange<First> : never

/** The statuses that one key of `errors` wins. They are literals, so that `status` narrows `body`. */
export type StatusesOf<Key, AllKeys> = Key extends 'default'
  ? Exclude<StatusRange<3 | 4 | 5>, Exact<AllKeys> | Ranged<AllKeys>>
  : Exact<Key> | Exclude<Ranged<Key>, Exact<AllKeys>>

/** A status with no body gives an `HttpError`, as if it were not listed. */
type WithBodies<Errors> = undefined extends Errors[keyof Errors]
  ? { [Key in keyof Errors as Errors[Key] extends undefined ? never : Key]: Errors[Key] }
  : Errors

/** A class's `errors` on top of its group's. */
export type DeclaredErrors<C, GroupErrors> = C extends { errors: infer Own }
  ? WithBodies<Own> & Omit<WithBodies<GroupErrors>, keyof WithBodies<Own>>
  : WithBodies<GroupErrors>

type ApiErrors<Errors> = {
  [Key in keyof Errors]-?: ApiError<StatusesOf<Key, keyof Errors>, ReadType<Errors[Key]>>
}[keyof Errors]

export type ApiErrorOf<R, GroupErrors = {}> = R extends unknown
  ? ApiErrors<DeclaredErrors<ClassOf<R>, GroupErrors>>
  : never

type GroupErrorsOf<Api> = Api extends { '~errors'?: infer Errors } ? Errors : {}

/** Every error of a request or its class. Pass `typeof api` too, to include the group's `errors`. */
export type ErrorOf<R, Api = unknown> =
  | ApiErrorOf<R, GroupErrorsOf<Api>>
  | HttpError
  | InvalidRequestError
  | NetworkError
  | TimeoutError
  | AbortError
  | DecodeError

/** The statuses that only a class's own `errors` can declare. */
type OtherApiError<Errors, Rest = StatusesOf<'default', keyof Errors>> = 'default' extends keyof Errors
  ? never
  : ApiError<Rest & number>

/** What `onError` gets. A status in the group's `errors` narrows `body`. */
export type ReportedError<GroupErrors> =
  // `Extract` shows the compiler that the settings of any group are `Settings`.
  | Extract<ApiErrors<WithBodies<GroupErrors>> | OtherApiError<WithBodies<GroupErrors>>, OtherApiError<{}>>
  | HttpError
  | InvalidRequestError
  | NetworkError
  | TimeoutError
  | DecodeError

/** What `trySend` resolves to. */
export type Result<Data, Failure> =
  { ok: true; data: Data; status: number; headers: Headers } | { ok: false; error: Failure }
