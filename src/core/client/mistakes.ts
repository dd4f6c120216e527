// Explains what cannot work in a class or in settings.
import type { CallSettings, RequestClass } from '../request/contract.ts'
import { identityOf } from '../request/identity.ts'

/** Reports what may be meant, and so is no error. */
export interface Warnings {
  ofSettings(layer: CallSettings<any>): void
  ofClass(definition: RequestClass, request: object): void
}

const FACTORIES = { retry: 'exponential({ attempts: 3 })', auth: 'bearer(token)' }

export function checkSettings(layer: CallSettings<any> | undefined, warn?: Warnings): void {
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
  warn?.ofSettings(layer)
}

export function payloadProblem(name: string, payload: any): string | undefined {
  if (!payload || payload['~standard'] || (payload.decode && !/params|query/.test(name))) return undefined
  if (payload.safeParse) return `${name} needs Zod 3.24 or later, which has Standard Schema`
  const fix =
    typeof payload === 'function' ? 'call it, as in typed<T>()' : 'use a Standard Schema or typed<T>()'
  return `${name} is not a schema; ${fix}`
}

export const labelOf = (definition: RequestClass): string =>
  definition.path === undefined ? (definition as any).name || 'a class' : identityOf(definition)

/** `request` shows the fields that were meant to be static. */
export function checkClass(definition: RequestClass, warn?: Warnings, request: object = {}): void {
  for (const name of ['method', 'path']) {
    if (!(name in definition) && (name === 'path' || name in request))
      throw new TypeError(
        `${labelOf(definition)}: ${name} must be static: write "static readonly ${name} = …"`,
      )
  }
  for (const name of ['params', 'query', 'body', 'response'] as const) {
    const problem = payloadProblem(name, definition[name])
    if (problem) throw new TypeError(problem)
  }
  checkSettings(definition.settings)
  warn?.ofClass(definition, request)
}
