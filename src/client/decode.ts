import { ApiError, HttpError } from '../errors.ts'
import type { Details } from '../errors.ts'
import { decodeText } from '../formats/charset.ts'
import type { Codec, Incoming } from '../formats/format.ts'
import { codecOf, jsonCodec } from '../formats/json.ts'
import { classOf } from '../request/api-request.ts'
import type { ErrorMap } from '../request/api-request.ts'
import { identityOf } from '../request/identity.ts'
import { validate } from '../schema.ts'
import type { CallContext } from './middleware.ts'

export async function decode(codec: Codec, incoming: Incoming, subject: string): Promise<unknown> {
  return validate(codec.schema, await codec.decode(incoming), subject)
}

/** The most specific entry of `errors` for a status. */
export function declaredError(errors: ErrorMap, status: number): Codec | undefined {
  return codecOf(errors[status] ?? errors[`${`${status}`[0]}XX` as '4XX'] ?? errors.default)
}

/** The error for a reply outside 2xx. */
export async function statusError(incoming: Incoming & CallContext): Promise<Error> {
  const { call, settings, target, response, bytes } = incoming
  const { status, headers } = response
  const definition = classOf(call)
  const codec = declaredError({ ...settings.errors, ...definition.errors }, status)
  const text = decodeText(bytes, headers)
  const details: Details = { ...target, status, headers, body: text }

  try {
    if (/^\s*[[{"]/.test(text)) details.body = jsonCodec().decode(incoming)
  } catch {
    // It only looked like JSON, so the body stays text.
  }
  try {
    if (codec) {
      return new ApiError(`status ${status}`, {
        ...details,
        body: await decode(codec, incoming, 'reply'),
        endpoint: identityOf(definition),
      })
    }
  } catch (misfit) {
    details.cause = misfit
  }
  return new HttpError(`status ${status}`, details)
}
