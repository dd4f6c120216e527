// The logger's rule. A recording must still replay, but a log loses little by masking too much.
import { fieldsOf } from '../values/fields.ts'
import { formDecoded } from '../values/form-decoded.ts'
import { textOf } from '../values/text.ts'
import { isCredential } from './credentials.ts'
import { isSecretHeader, MASK, maskBody, maskShapes, maskUrl, starring } from './mask.ts'
import type { Hide } from './mask.ts'
import { hasEverydayMeaning, isDeclaredSecret, secrecyOf } from './names.ts'

const ANYWHERE_IN_NAME =
  /auth(?!or($|[^i]))|cookie|credential|jwt|key(?!word)|passw|passphrase|pwd|secret|session|token|signature/i
const WHOLE_NAME = /(^|[[.:])(sig|code|pin|otp|pass)]?$/i

const covers = (name: string): boolean =>
  ANYWHERE_IN_NAME.test(name) || WHOLE_NAME.test(name) || isDeclaredSecret(name)

const hideCredential: Hide = /* @__PURE__ */ starring({ isSent: true })

/** Hides all that is under a name with a hint of a credential in it. */
export const hideInRequest: Hide = /* @__PURE__ */ Object.assign<Hide, Pick<Hide, 'covers'>>(
  (value, names, found) => (names.some(covers) ? MASK : hideCredential(value, names, found)),
  { covers },
)

/** Leaves a reply's data and messages readable, but nothing that is inside a field such as `apiKeys`. */
export function hideInReply(isRefusal: boolean): Hide {
  const hide = starring({ isRefusal })
  return (value, names, found) => {
    const holder = names.find((name) => secrecyOf(name) === 'surely' && !hasEverydayMeaning(name))
    return hide(value, names, found) ?? (holder && hide(value, [holder], found))
  }
}

export function loggedHeaders(headers: Iterable<[string, string]>): Record<string, string> {
  return Object.fromEntries(
    [...headers].map(([name, value]) => [
      name,
      covers(name) || isSecretHeader(name) ? MASK : maskBody(`${value}`, hideInRequest),
    ]),
  )
}

const hasSecretShape = (text: string): boolean => maskShapes(text, [], hideCredential) !== text

/** `params` fill the path's placeholders, whose names tell a credential from an id. */
export function loggedUrl(url: string, params: unknown): string {
  const secrets = Object.entries(fieldsOf(params) ?? {}).flatMap(([name, value]) =>
    [value]
      .flat()
      .map((item) => textOf(item) ?? '')
      .filter((text) => hasSecretShape(text) || isCredential(text, [name], { isSent: true }))
      .flatMap((text) => text.split('/').filter(Boolean)),
  )
  function maskSegment(segment: string): string {
    const text = formDecoded(segment.replaceAll('+', '%2B'))
    // A very short value would be found in segments that it has nothing to do with.
    const holds = (secret: string): boolean => (secret.length < 4 ? text === secret : text.includes(secret))
    return secrets.some(holds) || hasSecretShape(text) ? MASK : segment
  }
  const masked = maskUrl(new URL(url).href, hideInRequest).replace(
    /^([^/]*\/\/[^/]*)([^?#]*)/,
    (_, origin: string, path: string) => origin + path.replace(/[^/]+/g, maskSegment),
  )
  return maskShapes(masked, [], hideCredential)
}
