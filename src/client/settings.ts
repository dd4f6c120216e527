import type { Incoming } from '../formats/format.ts'
import type { AnyRequest, ErrorMap } from '../request/api-request.ts'
import type { Middleware } from './middleware.ts'

type HeaderSetting = HeadersInit | Readonly<Record<string, string | undefined>>

/** What a group, `api.with()`, a class or a call may set. The nearest value wins. */
export interface Settings<State = unknown> {
  /** A relative one resolves against the page. Its own path and query are kept. Default: the page's origin. */
  baseUrl?: string | URL | ((request: AnyRequest) => string | URL | Promise<string | URL>) | undefined
  /** Names the API in cache keys. Needed there when `baseUrl` is a resolver. */
  id?: string | undefined
  /** Merged case-insensitively. `undefined` removes an inherited header. */
  headers?: HeaderSetting | undefined
  /** Milliseconds per attempt. Covers the body of a buffered reply, and a stream up to its headers. Default: 30,000. */
  timeout?: number | false | undefined
  /** `false` switches an inherited one off. */
  retry?: Middleware<State> | false | undefined
  /** `false` switches an inherited one off. */
  auth?: Middleware<State> | false | undefined
  /** Runs once around the call. Lists add up. */
  use?: readonly Middleware<State>[] | undefined
  /** Runs once around each attempt. Lists add up. */
  perAttempt?: readonly Middleware<State>[] | undefined
  /** Your own value, handed to middleware. */
  state?: State
  /** The transport. Default: the global `fetch`, looked up at each attempt. */
  fetch?: ((request: Request) => Response | Promise<Response>) | undefined
  /** Other `RequestInit` fields, merged key by key. */
  init?: Omit<RequestInit, 'method' | 'headers' | 'body' | 'signal'> | undefined
  parseJson?: ((text: string) => unknown) | undefined
  stringifyJson?: ((value: unknown) => string | undefined) | undefined
  /** Writes the query, without its `?`. See `queryStyle`. */
  serializeQuery?: ((query: Record<string, unknown>) => string) | undefined
  /** The cap on a buffered reply, counted after decompression. Default: 256 MiB. */
  maxResponseBytes?: number | undefined
}

/** A group's settings, which may also declare `errors` for all its classes. */
export interface GroupSettings<State = unknown, Errors = {}> extends Settings<State> {
  errors?: Errors
}

/** One call's settings. */
export interface CallSettings<State = unknown> extends Settings<State> {
  signal?: AbortSignal | undefined
}

/** A call's settings as the package's own code may give them. */
export interface Overrides extends CallSettings<any> {
  /** Replaces the URL that the request would build. */
  '~url'?: string | undefined
  /** Set on the reconnection of an event stream. It takes the reply to the first call, which reads it. */
  '~resume'?: (reply: Incoming) => void
}

/** All layers as one. Header names are lower-case. */
export interface MergedSettings extends CallSettings<any> {
  headers: Record<string, string>
  timeout: number | false
  use: readonly Middleware<any>[]
  perAttempt: readonly Middleware<any>[]
  maxResponseBytes: number
  errors?: ErrorMap
}

/**
 * Checks the keys of a settings object and types its inline callbacks.
 *
 * @example static readonly settings = settings({ timeout: 5000, retry: false })
 */
/* @__NO_SIDE_EFFECTS__ */
export function settings<State = unknown, Errors extends ErrorMap = {}>(
  values: GroupSettings<State, Errors>,
): GroupSettings<State, Errors> {
  const unknown = Object.keys(values).find((key) => !Object.hasOwn(defaults, key))
  if (unknown) throw new TypeError(`"${unknown}" is not a setting`)
  return values
}

// Every key is listed, because the static methods and getters of a settings class are not enumerable.
export const defaults: MergedSettings = {
  baseUrl: undefined,
  id: undefined,
  headers: {},
  timeout: 30_000,
  retry: undefined,
  auth: undefined,
  use: [],
  perAttempt: [],
  state: undefined,
  fetch: undefined,
  init: undefined,
  parseJson: undefined,
  stringifyJson: undefined,
  serializeQuery: undefined,
  maxResponseBytes: 2 ** 28,
  errors: undefined as never,
  signal: undefined,
}

export function mergeHeaders(
  base: Record<string, string>,
  layer: HeaderSetting = {},
): Record<string, string> {
  const merged = { ...base }
  for (const [name, value] of Symbol.iterator in layer
    ? (layer as Iterable<[string, string]>)
    : Object.entries(layer)) {
    if (value == null) delete merged[name.toLowerCase()]
    else merged[name.toLowerCase()] = value
  }
  return merged
}

export function mergeSettings(base: MergedSettings, layer: CallSettings<any> | undefined): MergedSettings {
  if (!layer) return base
  const merged: Record<string, unknown> = {}
  for (const key in base) merged[key] = layer[key as keyof Settings] ?? base[key as keyof Settings]
  return {
    ...(merged as unknown as MergedSettings),
    headers: mergeHeaders(base.headers, layer.headers),
    init: { ...base.init, ...layer.init },
    use: [...base.use, ...(layer.use ?? [])],
    perAttempt: [...base.perAttempt, ...(layer.perAttempt ?? [])],
  }
}
