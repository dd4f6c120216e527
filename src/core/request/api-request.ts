import { fieldsOf, snapshot } from '../values/fields.ts'
import type { RequestClass } from './contract.ts'
import type { AnyRequest, Definition } from './definition.ts'
import { identityOf } from './identity.ts'
import type { InputOf } from './input.ts'

const tags = new WeakMap<object, string>()
const twinCounts = new Map<string, number>()

/** A class's identity, which a server and its page agree on. A later class with the same one gets a number too. */
function tagOfClass(definition: Definition): string {
  let tag = tags.get(definition)
  if (tag) return tag
  const identity = identityOf(definition)
  const count = (twinCounts.get(identity) ?? 0) + 1
  twinCounts.set(identity, count)
  tags.set(definition, (tag = count > 1 ? `${identity} #${count}` : identity))
  return tag
}

/**
 * The base of every endpoint. Statics are not part of an instance's type, so a class hands itself
 * to its base.
 *
 * @example
 * class GetUser extends ApiRequest<typeof GetUser> {
 *   static readonly method = 'GET'
 *   static readonly path = '/users/{id}'
 *   static readonly response = User
 * }
 */
export class ApiRequest<C> {
  /** Carries the class's type. It does not exist at run time. */
  declare readonly '~class': C
  /** The `{ params, query, body }` that the request was built from. */
  declare readonly input: Readonly<InputOf<C>>

  constructor(...input: {} extends InputOf<C> ? [input?: InputOf<C>] : [input: InputOf<C>])
  constructor(input?: object) {
    const parts: Record<string, object> = { ...input }
    // Copied, so that a caller who reuses the object in a loop does not change earlier requests.
    for (const part of ['params', 'query']) {
      // What has no fields, such as a `Map`, is left for the call to refuse.
      const fields = fieldsOf(parts[part])
      if (fields) parts[part] = Object.freeze(snapshot(fields) as object)
    }
    this.input = Object.freeze(parts) as InputOf<C>
    // SWR, TanStack's `hashKey` and test runners compare a value's fields, and never look at its class.
    ;(this as { '~endpoint'?: string })['~endpoint'] = tagOfClass(classOf(this))
  }
}

export function classOf(request: AnyRequest): RequestClass {
  return request.constructor as unknown as RequestClass
}
