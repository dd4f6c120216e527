import type { RequestClass } from '../../core/request/contract.ts'

/** The class that declares the path, and each one below it down to this one. */
export function lineageOf(requestClass: RequestClass): RequestClass[] {
  const parent = Object.getPrototypeOf(requestClass)
  const inheritsPath = parent.path !== undefined && !Object.hasOwn(requestClass, 'path')
  return [...(inheritsPath ? lineageOf(parent) : []), requestClass]
}
