// The tokens of a mock session. Each is an unsigned JWT, since pages often read one, and it names its user.
import { utf8AsLatin1 } from '../../../../../core/values/text.ts'
import { fromBase64 } from '../store/stored-text.ts'

const ISSUER = 'request-group-mock'
export const LIFETIME_SECONDS = 365 * 86_400

export interface Claims {
  sub: string
  name: string
  iat: number
  /** The sign-in that it is from. */
  sid?: string
}

const encoded = (value: object): string =>
  btoa(utf8AsLatin1(JSON.stringify(value)))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '')

export const randomId = (): string => crypto.getRandomValues(new Uint32Array(2)).join('')

export function newToken(sub: string, name: string, sid: string): string {
  const iat = Math.floor(Date.now() / 1000)
  const claims = { iss: ISSUER, sub, name, iat, exp: iat + LIFETIME_SECONDS, sid, jti: randomId() }
  return `${encoded({ alg: 'none', typ: 'JWT' })}.${encoded(claims)}.`
}

/** Whose token this is, if any mock backend has made it. Stored state may have tokens that end in `unsigned`. */
export function claimsOf(token: string): Claims | undefined {
  try {
    const [, payload, signature] = token.split('.')
    const claims = JSON.parse(
      new TextDecoder().decode(fromBase64(payload!.replaceAll('-', '+').replaceAll('_', '/'))),
    )
    return claims.iss === ISSUER && (signature === '' || signature === 'unsigned') ? claims : undefined
  } catch {
    return undefined
  }
}

/** The name and the password of an `Authorization: Basic` header. */
export function basicCredentials({ headers }: Request): { names: string[]; password: string } | undefined {
  try {
    const [, text] = /^basic +(\S+)$/i.exec(headers.get('authorization') ?? '')!
    const [name, ...rest] = new TextDecoder().decode(fromBase64(text!)).split(':')
    return { names: [name!], password: rest.join(':') }
  } catch {
    return undefined
  }
}
