// The tokens of a mock session. Each is an unsigned JWT, since pages often read one, and it names its user.
import { utf8AsLatin1 } from '../../../../core/values/text.ts'

const ISSUER = 'request-group-mock'
export const LIFETIME_SECONDS = 365 * 86_400

const encoded = (value: object): string =>
  btoa(utf8AsLatin1(JSON.stringify(value)))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '')

export function newToken(sub: string, name: string): string {
  const iat = Math.floor(Date.now() / 1000)
  const jti = crypto.getRandomValues(new Uint32Array(2)).join('')
  return `${encoded({ alg: 'none', typ: 'JWT' })}.${encoded({ iss: ISSUER, sub, name, iat, exp: iat + LIFETIME_SECONDS, jti })}.unsigned`
}

/** Whose token this is, if any mock backend has made it. */
export function claimsOf(token: string): { sub: string; name: string } | undefined {
  try {
    const bytes = Uint8Array.from(
      atob(token.split('.')[1]!.replaceAll('-', '+').replaceAll('_', '/')),
      (one) => one.charCodeAt(0),
    )
    const claims = JSON.parse(new TextDecoder().decode(bytes))
    return claims.iss === ISSUER && token.endsWith('.unsigned') ? claims : undefined
  } catch {
    return undefined
  }
}
