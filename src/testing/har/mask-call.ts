// Replaces the credentials of one recorded call, in its URL, headers, cookies and bodies.
import { kindOfType } from '../../core/formats/auto.ts'
import { asLatin1 } from '../../core/formats/split-parts.ts'
import { maskBody, maskUrl } from '../../core/masking/mask.ts'
import type { Hide } from '../../core/masking/mask.ts'
import type { Endpoint } from '../mock/endpoint.ts'
import { isCredential, looksRandom, secrecyOf } from './credentials.ts'
import { isInSource, isUndeclaredCredential } from './declared.ts'
import { headerIn, textIn, textMessage } from './exchange.ts'
import type { Exchange, Message } from './exchange.ts'
import { isMultipart, partsIn, partsMessage } from './parts.ts'
import type { Part } from './parts.ts'
import type { StandIns } from './stand-ins.ts'

const ABOUT_CREDENTIALS = /^(access-control-|(www|proxy)-authenticate$|vary$|content-security-policy)/

export type Described = Pick<Endpoint, 'definition' | 'settings'>

export interface Subject {
  exchange: Exchange
  /** Its class and placeholders, as far as they are known. */
  candidates: { endpoint: Described; matched: { params: Record<string, string> } }[]
}

function decodedOr(decode: (text: string) => string, text: string): string {
  try {
    return decode(text)
  } catch {
    return text
  }
}

/** The tools for one direction of one call. `used` gathers the values that they replace. */
export function maskers(
  stock: StandIns,
  { candidates }: Pick<Subject, 'candidates'>,
  isSent: boolean,
  used = new Set<string>(),
) {
  function replace(value: string, isSought = true): string {
    if (isSought || looksRandom(value)) stock.seek(value)
    used.add(value)
    return stock.of(value)
  }

  const hide: Hide = (value, names, isNumber) => {
    if (!value || !isCredential(value, names, { isNumber, isSent })) return undefined
    if (candidates.some(({ endpoint }) => isInSource(endpoint.definition, value))) return undefined
    if (isNumber && !isSent) return '1'.padEnd(value.length, '0')
    const [, scheme = '', secret = value] = /^((?:Bearer|Basic) )(.+)/i.exec(value) ?? []
    return scheme + replace(secret, /pass|pwd|secret|token|key|authoriz/i.test(names.at(-1)!))
  }
  const scrub = (text: string): string => stock.scrub(text, replace)
  const text = (given: string): string => scrub(maskBody(given, hide))

  function cookie(pair: string): string {
    return pair.replace(/^([^=]*=)?(.+)/, (whole, name = '', value: string) => {
      if (whole.trim().endsWith('=') && !name) return whole
      return name + replace(decodedOr(decodeURIComponent, value), secrecyOf(name) !== 'no')
    })
  }

  function header(name: string, value: string): string {
    if (name === 'cookie') return value.split(';').map(cookie).join(';')
    if (name === 'set-cookie') return value.replace(/(?<=^|, )[^;,\s=]+=[^;]*|^[^;]+/g, cookie)
    if (ABOUT_CREDENTIALS.test(name) || name === 'content-type' || !value) return value
    if (secrecyOf(name) === 'no') return text(value)
    const [, scheme = '', secret = value] =
      /^((?:Bearer|Basic|Token|Digest|DPoP|ApiKey) )(.+)/i.exec(value) ?? []
    if (/^basic/i.test(scheme)) stock.seek(decodedOr(atob, secret).replace(/^[^:]*:/, ''))
    return scheme + replace(secret, secrecyOf(name) === 'surely')
  }

  /** Bytes, or text in a charset that it does not declare. Credentials are ASCII in either. */
  function binary(given: Message): Message {
    const content = asLatin1(given.body() ?? new Uint8Array())
    const masked =
      kindOfType(headerIn(given, 'content-type') ?? '') === 'binary' ? scrub(content) : text(content)
    return masked === content
      ? given
      : { ...given, body: () => Uint8Array.from(masked, (byte) => byte.charCodeAt(0)) }
  }

  function message(given: Message): Message {
    const headers = given.headers.map(([name, value]): [string, string] => [name, header(name, value)])
    if (isMultipart(given)) {
      const parts = partsIn(given)?.map(([name, value]): Part => [
        name,
        typeof value === 'string' ? (hide(value, [name]) ?? text(value)) : value,
      ])
      // A reply keeps its files. A body that cannot be split cannot be masked either.
      if (isSent || !parts)
        return parts ? partsMessage({ headers }, parts) : { headers, body: () => undefined }
    }
    const content = textIn(given)
    if (content === undefined) return binary({ ...given, headers })
    const masked = text(content)
    return masked === content ? { ...given, headers } : textMessage(headers, masked)
  }

  return { hide, replace, scrub, text, message }
}

function maskAddress(
  { exchange: { url }, candidates }: Subject,
  { hide, replace, scrub }: ReturnType<typeof maskers>,
): URL {
  let path = url.pathname
  for (const [name, value] of candidates.flatMap(({ matched }) => Object.entries(matched.params))) {
    const shown = hide(value, [name])
    const sent = encodeURIComponent(value)
    if (shown)
      path = path.includes(`/${sent}`)
        ? path.replace(new RegExp(`/${sent.replace(/[.*()]/g, '\\$&')}(?!\\w)`), `/${shown}`)
        : path.replace(sent, shown)
  }
  // In a URL, `key` is more often a credential than data, unless it is short.
  const isLikely = (name: string, value: string): boolean =>
    (secrecyOf(name) === 'maybe' && value.length >= 8) ||
    (secrecyOf(name) !== 'no' &&
      candidates.every(({ endpoint }) => isUndeclaredCredential(endpoint.definition, name)))
  const search = maskUrl(
    url.search,
    (value, names) =>
      hide(value, names) ?? (value && isLikely(names[0]!, value) ? replace(value, false) : undefined),
  )
  return new URL(url.origin + scrub(path + search))
}

/** A reply that is nothing but a token has no field to name it, so the path must. */
function maskBareToken({ url, reply, status }: Exchange, { replace }: ReturnType<typeof maskers>): void {
  const isForTokens = /(token|login|sign-?in|session|auth\w*|key)s?\/?$/i.test(url.pathname)
  const content =
    isForTokens &&
    status < 300 &&
    /json|plain/.test(headerIn(reply, 'content-type') ?? 'plain') &&
    textIn(reply)
  const bare = content && content.trim().replace(/^"(.*)"$/, '$1')
  if (bare && looksRandom(bare)) replace(bare)
}

/**
 * A credential is also replaced where it has no name, once `stock` has met it under one. So mask all calls, and then
 * mask them again. `inReply` gathers the values that the reply held.
 */
export function maskCall(subject: Subject, stock: StandIns, inReply?: Set<string>): Exchange {
  const { exchange } = subject
  const [sent, received] = [maskers(stock, subject, true), maskers(stock, subject, false, inReply)]
  maskBareToken(exchange, received)
  return {
    ...exchange,
    url: maskAddress(subject, sent),
    request: sent.message(exchange.request),
    reply: received.message(exchange.reply),
  }
}
