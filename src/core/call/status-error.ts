import { ApiError, HttpError } from '../errors.ts'
import type { Details } from '../errors.ts'
import { decode } from '../formats/decode.ts'
import type { Codec, Incoming } from '../formats/format.ts'
import { codecOf } from '../formats/json.ts'
import { looseBody } from '../formats/loose-body.ts'
import type { Definition, ErrorMap } from '../request/definition.ts'
import { identityOf } from '../request/identity.ts'

/** The most specific entry for a status, among a class's `errors` and its group's. */
export function declaredError(
  definition: Definition,
  groupErrors: ErrorMap | undefined,
  status: number,
): Codec | undefined {
  const keys = [status, `${Math.floor(status / 100)}XX` as '4XX', 'default'] as const
  return codecOf(keys.map((key) => definition.errors?.[key] ?? groupErrors?.[key]).find(Boolean))
}

/** The error for a reply outside 2xx. */
export async function statusError(
  incoming: Incoming,
  definition: Definition,
  groupErrors: ErrorMap | undefined,
): Promise<Error> {
  const { status, headers } = incoming.response
  const codec = declaredError(definition, groupErrors, status)
  const details: Details = { ...incoming.target, status, headers }
  if (codec) {
    try {
      const body = await decode(codec, incoming, 'reply')
      return new ApiError(`status ${status}`, { ...details, body, endpoint: identityOf(definition) })
    } catch (misfit) {
      details.cause = misfit
    }
  }
  return new HttpError(`status ${status}`, { ...details, body: looseBody(incoming) })
}
