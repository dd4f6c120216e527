// Warns of what may be a mistake in a class or in settings, and may also be meant. A production bundle leaves this out.
import { KEPT_FIELDS } from '../call/requests.ts'
import { defaults } from '../call/settings.ts'
import type { CallSettings, RequestClass } from '../request/contract.ts'
import { labelOf, payloadProblem } from './mistakes.ts'
import type { Warnings } from './mistakes.ts'
import { didYouMean } from './near-miss.ts'

const STATICS = [
  'method',
  'path',
  'headers',
  'params',
  'query',
  'body',
  'response',
  'errors',
  'operation',
  'settings',
]

function* doubtsAboutSettings(layer: CallSettings<any> = {}): Iterable<string> {
  for (const name of ['timeout', 'idleTimeout'] as const) {
    if (layer[name] && !(layer[name] > 0)) yield `${name} must be a number of milliseconds, or false`
  }
  for (const key in layer) {
    if (Object.hasOwn(defaults, key)) continue
    const isInit = key in KEPT_FIELDS || /^(priority|next|dispatcher)$/.test(key)
    const fix = isInit ? `; write init: { ${key} }` : didYouMean(key, Object.keys(defaults))
    yield `"${key}" is not a setting, and is ignored${fix}`
  }
}

function* doubtsAboutClass(definition: RequestClass, request: object): Iterable<string | undefined> {
  for (const name of STATICS) {
    if (!(name in definition) && (name === 'method' || name in request))
      yield `${name} must be static: write "static readonly ${name} = …"`
  }
  for (const [status, payload] of Object.entries(definition.errors ?? {}))
    yield payloadProblem(`errors.${status}`, payload)
  if (/^https?:\/\//i.test(definition.path))
    yield 'path is a full URL, and is appended to baseUrl; move its origin to settings = { baseUrl }'
  for (const key in definition) {
    if (STATICS.includes(key)) continue
    const fix = Object.hasOwn(defaults, key)
      ? `; write "static readonly settings = { ${key} }"`
      : didYouMean(key, STATICS)
    if (fix) yield `the static "${key}" is ignored${fix}`
  }
  yield* doubtsAboutSettings(definition.settings ?? undefined)
}

/** Gives each warning once. */
export function warnings(): Warnings {
  const given = new Set<string>()
  function warn(message: string): void {
    if (!given.has(message)) console.warn(`request-group: ${message}`)
    given.add(message)
  }
  return {
    ofSettings(layer) {
      for (const doubt of doubtsAboutSettings(layer)) warn(doubt)
    },
    ofClass(definition, request) {
      for (const doubt of doubtsAboutClass(definition, request))
        if (doubt) warn(`${labelOf(definition)}: ${doubt}`)
    },
  }
}
