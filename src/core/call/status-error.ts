import { ApiError, HttpError } from '../errors.ts'
import type { Details } from '../errors.ts'
import { decode } from '../formats/decode.ts'
import type { Codec, Incoming } from '../formats/format.ts'
import { codecOf } from '../formats/json.ts'
import { looseBody } from '../formats/loose-body.ts'
import type { Definition, ErrorMap } from '../request/definition.ts'
import { identityOf } from '../request/identity.ts'

/** The most specific entry for a status, among a class's `errors` and its group's. */
export function errorEntry(
  definition: Pick<Definition, 'errors'>,
  groupErrors: ErrorMap | undefined,
  status: number,
) {
  const keys = [status, `${Math.floor(status / 100)}XX` as '4XX', 'default'] as const
  return keys.map((key) => definition.errors?.[key] ?? groupErrors?.[key]).find(Boolean)
}

export const declaredError = (...where: Parameters<typeof errorEntry>): Codec | undefined =>
  codecOf(errorEntry(...where))

/** The entry that read each error's body. */
export const readWith = /* @__PURE__ */ new WeakMap<ApiError, unknown>()

/** The error for a reply outside 2xx. */
export async function statusError(
  incoming: Incoming,
  definition: Definition,
  groupErrors: ErrorMap | undefined,
): Promise<Error> {
  const { status, statusText, headers } = incoming.response
  const entry = errorEntry(definition, groupErrors, status)
  const codec = codecOf(entry)
  const details: Details = { ...incoming.target, status, statusText, headers }
  if (codec) {
    try {
      const body = await decode(codec, incoming, 'reply')
      const error = new ApiError(`status ${status}`, { ...details, body, endpoint: identityOf(definition) })
      readWith.set(error, entry)
      return error
    } catch (misfit) {
      details.cause = misfit
    }
  }
  return new HttpError(`status ${status}`, { ...details, body: looseBody(incoming) })
}
