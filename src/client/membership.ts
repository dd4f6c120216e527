import { refused } from '../failures.ts'
import { classOf } from '../request/api-request.ts'
import type { RequestClass } from '../request/contract.ts'
import type { AnyRequest, Definition } from '../request/definition.ts'
import { identityOf } from '../request/identity.ts'

/** A subclass may change only the constructor and `settings`. */
function isPlainSubclass(candidate: RequestClass, member: RequestClass): boolean {
  for (const key in candidate) {
    if (key !== 'settings' && candidate[key as keyof Definition] !== member[key as keyof Definition])
      return false
  }
  return Object.prototype.isPrototypeOf.call(member, candidate)
}

function refusal(problem: string, request: AnyRequest): Error {
  const { method, path } = classOf(request)
  return refused(problem, { method, url: path })
}

export function admitAny(request: AnyRequest): void {
  if (!request.input) throw refusal('not a request instance', request)
}

/** Builds a group's run-time test of membership. */
export function admitOnly(classes: readonly RequestClass[]): (request: AnyRequest) => void {
  const members = new Set(classes)
  const byIdentity = new Map<string, RequestClass>()
  for (const member of classes) {
    const identity = identityOf(member)
    if (byIdentity.has(identity))
      throw new TypeError(`${identity} is in the group twice; give one an operation`)
    byIdentity.set(identity, member)
  }

  return function admit(request) {
    admitAny(request)
    const candidate = classOf(request)
    if (members.has(candidate)) return
    const member = byIdentity.get(identityOf(candidate))
    if (!member || !isPlainSubclass(candidate, member)) throw refusal('not in this group', request)
  }
}
