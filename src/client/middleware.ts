import type { Target } from '../errors.ts'
import type { AnyRequest } from '../request/api-request.ts'
import type { Client } from './client.ts'
import type { CallSettings, MergedSettings, Overrides } from './settings.ts'
import type { Watch } from './watch.ts'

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

/** The context as the package's own code sees it. */
export interface CallContext extends MiddlewareContext {
  settings: MergedSettings
  /** The call's own layer of settings. */
  overrides: Overrides | undefined
  attempt: number
  replayable: boolean
  target: Target
  /** Whether a 2xx reply is read whole before it is decoded. */
  buffered: boolean | undefined
  /** The replies whose body is still to come, each with the watch that keeps its timeout running. */
  unread: Map<Response, Watch>
}
