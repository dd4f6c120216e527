import type { CallSettings, GroupSettings, Middleware, Settings } from '../request/contract.ts'
import type { ErrorMap } from '../request/definition.ts'
import { mergeHeaders } from './headers.ts'
import type { MergedHeaders } from './headers.ts'

/** All layers as one. */
export interface MergedSettings extends CallSettings<any> {
  headers: MergedHeaders
  init: RequestInit | undefined
  timeout: number | false
  use: readonly Middleware<any>[]
  perAttempt: readonly Middleware<any>[]
  maxResponseBytes: number
  errors: ErrorMap | undefined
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
  idleTimeout: undefined,
  retry: undefined,
  auth: undefined,
  use: [],
  perAttempt: [],
  onError: undefined,
  onInvalidReply: undefined,
  state: undefined,
  fetch: undefined,
  init: undefined,
  parseJson: undefined,
  stringifyJson: undefined,
  serializeQuery: undefined,
  maxResponseBytes: 2 ** 28,
  errors: undefined,
  signal: undefined,
}

export function mergeInit(base: RequestInit | undefined, layer: Settings['init']): RequestInit | undefined {
  if (!layer) return base
  return { ...base, ...Object.fromEntries(Object.entries(layer).filter(([, value]) => value !== undefined)) }
}

export function mergeSettings(base: MergedSettings, layer: CallSettings<any> | undefined): MergedSettings {
  if (!layer) return base
  const merged: Record<string, unknown> = {}
  for (const key in base) merged[key] = layer[key as keyof Settings] ?? base[key as keyof Settings]
  return Object.assign(merged as unknown as MergedSettings, {
    headers: mergeHeaders(base.headers, layer.headers),
    init: mergeInit(base.init, layer.init),
    use: [...base.use, ...(layer.use ?? [])],
    perAttempt: [...base.perAttempt, ...(layer.perAttempt ?? [])],
  })
}
