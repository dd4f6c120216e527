import { refused } from '../failures.ts'
import { classOf } from '../request/api-request.ts'
import type { RequestClass } from '../request/contract.ts'
import type { AnyRequest, Definition } from '../request/definition.ts'
import { identityOf } from '../request/identity.ts'
import { checkClass } from './mistakes.ts'
import type { Warnings } from './mistakes.ts'

/** A subclass may change only the constructor and `settings`. */
function changedStatic(subclass: RequestClass, member: RequestClass): string | undefined {
  for (const key in subclass) {
    if (key !== 'settings' && subclass[key as keyof Definition] !== member[key as keyof Definition])
      return key
  }
  return undefined
}

function indexOf(classes: readonly RequestClass[], warn: Warnings | undefined): Map<string, RequestClass> {
  const members = new Map<string, RequestClass>()
  for (const member of classes) {
    const identity = identityOf(member)
    if (members.has(identity)) {
      // Classes that have no statics at all look alike too.
      checkClass(member, warn)
      throw new TypeError(`${identity} is in the group twice; give one an operation`)
    }
    members.set(identity, member)
  }
  return members
}

function checkMember(candidate: RequestClass, member: RequestClass | undefined): void {
  if (candidate === member) return
  if (!member) throw new TypeError('not in this group')
  if (!Object.prototype.isPrototypeOf.call(member, candidate)) {
    throw new TypeError(
      'not in this group, though a twin of its class is; if a hot reload replaced the class, build the request again',
    )
  }
  const changed = changedStatic(candidate, member)
  if (changed) throw new TypeError(`not in this group; a member's subclass may not change "${changed}"`)
}

/** Builds the test of a request: its class is sound and, if there are `classes`, one of them. It runs once a class. */
export function admission(
  classes: readonly RequestClass[] | undefined,
  warn: Warnings | undefined,
): (request: AnyRequest) => void {
  const members = classes && indexOf(classes, warn)
  const admitted = new WeakSet<RequestClass>()

  return function admit(request) {
    const candidate: RequestClass = request?.input ? classOf(request) : Object(request)
    if (request?.input && admitted.has(candidate)) return
    try {
      if (!request?.input) {
        const name = (typeof request === 'function' && (request as Function).name) || 'YourClass'
        throw new TypeError(`not a request instance; send new ${name}(…)`)
      }
      checkClass(candidate, warn, request)
      if (members) checkMember(candidate, members.get(identityOf(candidate)))
    } catch (cause) {
      throw refused(cause, { method: candidate.method ?? '', url: candidate.path ?? '' })
    }
    admitted.add(candidate)
  }
}
