// Calls a class's own constructor, whose parameters cannot be listed at run time.
import { isPlain, tagOf } from '../values/kinds.ts'
import type { AnyRequest } from './definition.ts'

export type Constructor = new (...args: unknown[]) => AnyRequest

/** The number of arguments that a constructor needs. A class with none of its own reports 0, so its parent is asked. */
export function arityOf(Class: Function): number {
  return Class.length || arityOf(Object.getPrototypeOf(Class))
}

function holds(value: unknown, sought: object, seen = new Set<unknown>()): boolean {
  if (value === sought) return true
  if (seen.has(value) || !(isPlain(value) || Array.isArray(value))) return false
  seen.add(value)
  return Object.values(value).some((item) => holds(item, sought, seen))
}

/**
 * Builds a request. A last argument that the constructor neither read nor kept is given back as `spare`. A
 * function's `length` cannot tell that, because it leaves out optional and inherited parameters.
 */
export function construct(Class: Constructor, args: unknown[]): { request: AnyRequest; spare?: object } {
  const last = args.at(-1)
  // A date or a file is no settings object, and would not work behind a proxy.
  const mayBeSpare = args.length > Math.max(1, Class.length) && /^(Object|Function)$/.test(tagOf(last))
  if (!mayBeSpare) return { request: new Class(...args) }

  let isUsed = false
  const use = (): true => (isUsed = true)
  const watched = new Proxy(last as object, {
    get: (target, key) => use() && Reflect.get(target, key),
    has: (target, key) => use() && Reflect.has(target, key),
    ownKeys: (target) => use() && Reflect.ownKeys(target),
  })
  const request = new Class(...args.slice(0, -1), watched)
  if (!isUsed && !holds({ ...request }, watched)) return { request, spare: last as object }
  return { request: new Class(...args) }
}
