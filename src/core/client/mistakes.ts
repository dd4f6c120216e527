// Explains mistakes in classes and settings. What cannot work throws. What may be meant gets a warning.
import { KEPT_FIELDS } from '../call/requests.ts'
import { defaults } from '../call/settings.ts'
import type { CallSettings, RequestClass } from '../request/contract.ts'
import { identityOf } from '../request/identity.ts'
import { didYouMean } from './near-miss.ts'

/** Reports something that may be meant, and so is no error. */
export type Warn = (message: string) => void

/** Gives each warning once. */
export function warner(): Warn {
  const given = new Set<string>()
  return (message) => {
    if (!given.has(message)) console.warn(`request-group: ${message}`)
    given.add(message)
  }
}

const FACTORIES = { retry: 'exponential({ attempts: 3 })', auth: 'bearer(token)' }

export function checkSettings(layer: CallSettings<any> | undefined, warn: Warn): void {
  if (!layer) return
  for (const [name, example] of Object.entries(FACTORIES)) {
    const value = layer[name as 'retry']
    if (value && typeof value !== 'function')
      throw new TypeError(`${name} takes a middleware, such as ${example}`)
  }
  for (const name of ['use', 'perAttempt'] as const) {
    if (typeof layer[name] === 'function') throw new TypeError(`${name} takes a list: [middleware]`)
  }
  for (const name of ['onError', 'onInvalidReply'] as const) {
    if (layer[name] && typeof layer[name] !== 'function')
      throw new TypeError(`${name} takes a function, or false`)
  }
  for (const name of ['timeout', 'idleTimeout'] as const) {
    if (layer[name] && !(layer[name] > 0)) warn(`${name} must be a number of milliseconds, or false`)
  }
  for (const key in layer) {
    if (Object.hasOwn(defaults, key)) continue
    const isInit = key in KEPT_FIELDS || /^(priority|next|dispatcher)$/.test(key)
    const fix = isInit ? `; write init: { ${key} }` : didYouMean(key, Object.keys(defaults))
    warn(`"${key}" is not a setting, and is ignored${fix}`)
  }
}

const SCHEMAS = ['params', 'query', 'body', 'response'] as const
const STATICS = ['method', 'path', 'headers', ...SCHEMAS, 'errors', 'operation', 'settings']

function payloadProblem(name: string, payload: any): string | undefined {
  if (!payload || payload['~standard'] || (payload.decode && !/params|query/.test(name))) return undefined
  if (payload.safeParse) return `${name} needs Zod 3.24 or later, which has Standard Schema`
  const fix =
    typeof payload === 'function' ? 'call it, as in typed<T>()' : 'use a Standard Schema or typed<T>()'
  return `${name} is not a schema; ${fix}`
}

/** `request` shows the fields that were meant to be static. */
export function checkClass(definition: RequestClass, warn: Warn, request: object = {}): void {
  const label = definition.path === undefined ? (definition as any).name || 'a class' : identityOf(definition)
  const warnOf = (problem: string | undefined): void => void (problem && warn(`${label}: ${problem}`))

  for (const name of STATICS) {
    if (name in definition) continue
    const problem = `${name} must be static: write "static readonly ${name} = …"`
    if (name === 'path' || (name === 'method' && name in request)) throw new TypeError(`${label}: ${problem}`)
    if (name === 'method' || name in request) warnOf(problem)
  }
  for (const name of SCHEMAS) {
    const problem = payloadProblem(name, definition[name])
    if (problem) throw new TypeError(problem)
  }
  for (const [status, payload] of Object.entries(definition.errors ?? {}))
    warnOf(payloadProblem(`errors.${status}`, payload))

  if (/^https?:\/\//i.test(definition.path)) {
    warnOf('path is a full URL, and is appended to baseUrl; move its origin to settings = { baseUrl }')
  }
  for (const key in definition) {
    if (STATICS.includes(key)) continue
    const fix = Object.hasOwn(defaults, key)
      ? `; write "static readonly settings = { ${key} }"`
      : didYouMean(key, STATICS)
    if (fix) warnOf(`the static "${key}" is ignored${fix}`)
  }
  checkSettings(definition.settings, warnOf)
}
