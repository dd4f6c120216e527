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

/** Lets every request be an `ApiRequest<any>`, whatever its form and its constructor. */
type AnyIfAny<C> = 0 extends 1 & C ? any : unknown

// The statics are described here and not declared, since a class would then have to `override` them, and fit their types.
/**
 * The base of every endpoint. Statics are not part of an instance's type, so a class hands itself
 * to its base. `endpoint` is the short form.
 *
 * @example
 * class UpdateUser extends ApiRequest<typeof UpdateUser> {
 *   // The HTTP method, in upper case.
 *   static readonly method = 'PUT'
 *   // A template, which is added to `baseUrl`. Each `{name}` becomes one of the request's `params`.
 *   static readonly path = '/users/{id}'
 *
 *   // The rest are optional. Headers are templates too, and `{name?}` may be absent.
 *   static readonly headers = { 'If-Match': '{etag?}' } as const
 *   // A schema that narrows or validates the placeholders.
 *   static readonly params = typed<{ id: number }>()
 *   // The query's schema. Without it, a request takes no `query`.
 *   static readonly query = typed<{ notify?: boolean }>()
 *   // What is sent: a schema, which means JSON, or a format such as `form(…)`.
 *   static readonly body = z.object({ name: z.string() })
 *   // What a 2xx reply holds. Without it, the reply is discarded.
 *   static readonly response = User
 *   // The bodies of errors, by status, by range or as `default`.
 *   static readonly errors = { 404: Problem, '5XX': text() }
 *   // Its name under `methods()`. It also tells apart two classes on one route.
 *   static readonly operation = 'renameUser'
 *   // Settings for this endpoint. They beat the group's, and a call's beat them.
 *   static readonly settings = settings({ timeout: 5000 })
 * }
 */
export class ApiRequest<C> {
  /** Carries the class's type. It does not exist at run time. */
  declare readonly '~class': C
  /** The `{ params, query, body }` that the request was built from. */
  declare readonly input: Readonly<InputOf<C>> & AnyIfAny<C>

  constructor(...input: {} extends InputOf<C> ? [input?: InputOf<C>] : [input: InputOf<C>])
  constructor(input?: object) {
    const parts: Record<string, object> = { ...input }
    // Copied, so that a caller who reuses the object in a loop does not change earlier requests.
    for (const part of ['params', 'query']) {
      // What has no fields, such as a `Map`, is left for the call to refuse.
      const fields = fieldsOf(parts[part])
      if (fields) parts[part] = Object.freeze(snapshot(fields) as object)
    }
    this.input = Object.freeze(parts) as never
    // SWR, TanStack's `hashKey` and test runners compare a value's fields, and never look at its class.
    ;(this as { '~endpoint'?: string })['~endpoint'] = tagOfClass(classOf(this))
  }
}

export function classOf(request: AnyRequest): RequestClass {
  return request.constructor as unknown as RequestClass
}
