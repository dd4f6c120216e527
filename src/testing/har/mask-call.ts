// Replaces the credentials of one recorded call, in its URL, headers, cookies and bodies.
import { kindOfType } from '../../core/formats/auto.ts'
import { asLatin1 } from '../../core/formats/split-parts.ts'
import { isSecretHeader, maskBody, maskUrl } from '../../core/masking/mask.ts'
import type { Place } from '../../core/masking/credentials.ts'
import type { Hide } from '../../core/masking/mask.ts'
import type { Endpoint } from '../mock/endpoint.ts'
import { isCredential, looksRandom } from '../../core/masking/credentials.ts'
import { secrecyOf } from '../../core/masking/names.ts'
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
  place: Place,
  used = new Set<string>(),
) {
  const { isSent } = place
  const { keep, mask } = stock.overrules

  function replace(value: string, isSought = true): string {
    if (isSought || looksRandom(value)) stock.seek(value)
    used.add(value)
    return stock.of(value)
  }

  /** What to show for a value, given the guess whether it is secret. A user's word for its name beats the guess. */
  function decide(
    value: string,
    names: string[],
    guess: () => boolean,
    masked: (isForced: boolean) => string,
  ) {
    const listedIn = (list: Set<string> | undefined) =>
      list && names.findLast((name) => list.has(name.toLowerCase()))
    const forced = listedIn(mask)
    if (!value || /masked-\d+$/.test(value.slice(-20))) return undefined
    if (!forced && listedIn(keep)) return (stock.spared.add(value), value)
    if (!forced && !guess()) return undefined
    const name = forced ?? (names.at(-1) || '(no name)')
    stock.counts.set(name, (stock.counts.get(name) ?? 0) + 1)
    return masked(!!forced)
  }

  const hide: Hide = (value, names, found = {}) => {
    const name = names.at(-1) ?? ''
    // A reply may repeat a plain password, which by itself would pass for a word.
    const isEchoed = (): boolean => stock.knows(value) && secrecyOf(name) === 'surely'
    const guess = (): boolean =>
      (found.isKnown || isEchoed() || isCredential(value, names, { ...place, ...found })) &&
      !candidates.some(({ endpoint }) => isInSource(endpoint.definition, value))
    return decide(value, names, guess, (isForced) => {
      if (found.isNumber && !isSent) return '1'.padEnd(value.length, '0')
      const [, scheme = '', secret = value] = /^((?:Bearer|Basic) )(.+)/i.exec(value) ?? []
      return scheme + replace(secret, isForced || /pass|pwd|secret|token|key|authoriz/i.test(name))
    })
  }
  const scrub = (text: string): string => stock.scrub(text, replace)
  const text = (given: string): string => scrub(maskBody(given, hide))

  function cookie(pair: string): string {
    return pair.replace(/^([^=]*=)?(.+)/, (whole, name = '', value: string) => {
      if (whole.trim().endsWith('=') && !name) return whole
      const masked = () => replace(decodedOr(decodeURIComponent, value), secrecyOf(name) !== 'no')
      return name + (decide(value, ['cookie', name.slice(0, -1).trim()], () => true, masked) ?? value)
    })
  }

  function header(name: string, value: string): string {
    if (name === 'cookie') return value.split(';').map(cookie).join(';')
    if (name === 'set-cookie') return value.replace(/(?<=^|, )[^;,\s=]+=[^;]*|^[^;]+/g, cookie)
    if (ABOUT_CREDENTIALS.test(name) || name === 'content-type' || !value) return value
    function masked(isForced: boolean): string {
      const [, scheme = '', secret = value] =
        /^((?:Bearer|Basic|Token|Digest|DPoP|ApiKey) )(.+)/i.exec(value) ?? []
      if (/^basic/i.test(scheme)) stock.seek(decodedOr(atob, secret).replace(/^[^:]*:/, ''))
      return scheme + replace(secret, isForced || secrecyOf(name) === 'surely')
    }
    return decide(value, [name], () => isSecretHeader(name), masked) ?? text(value)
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

  return { hide, scrub, text, message }
}

function maskAddress(
  { exchange: { url }, candidates }: Subject,
  { hide, scrub }: ReturnType<typeof maskers>,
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
  const isAddedByAuth = (name: string): boolean =>
    secrecyOf(name) !== 'no' &&
    candidates.every(({ endpoint }) => isUndeclaredCredential(endpoint.definition, name))
  const search = maskUrl(url.search, (value, names, found) =>
    hide(value, names, {
      ...found,
      isKnown: found?.isKnown || (!!found?.isInUrl && isAddedByAuth(names[0]!)),
    }),
  )
  // Such as `;jsessionid=…`.
  if (path.includes(';')) path = maskUrl(path, hide)
  return new URL(url.origin + scrub(path + search))
}

/** A reply that is nothing but a token has no field to name it, so the path must. */
function maskBareToken({ url, reply, status }: Exchange, { hide }: ReturnType<typeof maskers>): void {
  const isForTokens = /(token|login|sign-?in|session|auth\w*|key)s?\/?$/i.test(url.pathname.slice(-40))
  const content =
    isForTokens &&
    status < 300 &&
    /json|plain/.test(headerIn(reply, 'content-type') ?? 'plain') &&
    textIn(reply)
  const bare = content && content.trim().replace(/^"(.*)"$/, '$1')
  if (bare && looksRandom(bare)) hide(bare, ['token'])
}

/**
 * A credential is also replaced where it has no name, once `stock` has met it under one. So mask all calls, and then
 * mask them again. `inReply` gathers the values that the reply held.
 */
export function maskCall(subject: Subject, stock: StandIns, inReply?: Set<string>): Exchange {
  const { exchange } = subject
  const [sent, received] = [
    maskers(stock, subject, { isSent: true }),
    maskers(stock, subject, { isRefusal: exchange.status >= 400 }, inReply),
  ]
  maskBareToken(exchange, received)
  return {
    ...exchange,
    url: maskAddress(subject, sent),
    request: sent.message(exchange.request),
    reply: received.message(exchange.reply),
  }
}
