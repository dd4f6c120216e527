// One entry of a HAR file. Browsers, proxies and Playwright each write it a little differently.
import { InputProblem } from '../problem.ts'
import { isPlain } from '../../core/values/kinds.ts'
import { headerIn, textMessage } from './exchange.ts'
import type { Exchange, Message, Pairs } from './exchange.ts'
import { isMultipart, partsMessage } from './parts.ts'
import type { Part } from './parts.ts'
import { fromLatin1, recordedBytes } from './recorded-bytes.ts'

type Json = Record<string, any>

/** They describe bytes on a connection, and a recorded body is decoded. */
const OF_THE_CONNECTION = /^(content-(length|encoding)|transfer-encoding|connection|keep-alive)$/
/** Firefox keeps this much of a body, and does not say that it cut the rest. */
const FIREFOX_LIMIT = 2 ** 20

function check(isRight: unknown, place: string, expected: string): void {
  if (!isRight) throw new InputProblem(`${place} must be ${expected}`)
}

/** HTTP/2's pseudo-headers are left out, since no `Headers` takes them. Several values may share one, a line each. */
function pairsOf(list: unknown, place: string): Pairs {
  check(list == null || Array.isArray(list), place, 'a list')
  return ((list ?? []) as Json[]).flatMap((header, index) => {
    check(typeof header?.name === 'string', `${place}[${index}].name`, 'a string')
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(header.name)) return []
    return `${header.value ?? ''}`
      .split(/[\r\n\0]+/)
      .map((value): Pairs[0] => [header.name.toLowerCase(), value])
  })
}

/** mitmproxy writes what it takes for no text with one character for each byte. Its length shows that. */
function isBytewise(text: string, length: string | undefined, headers: Pairs): boolean {
  if (!/[\x80-\xff]/.test(text) || /[^\0-\xff]/.test(text)) return false
  if (length !== undefined) return Number(length) === text.length
  return isMultipart({ headers }) && !new TextDecoder().decode(fromLatin1(text)).includes('\uFFFD')
}

/** A form that was recorded as fields. */
function fromParams(headers: Pairs, params: Json[]): Message {
  const fields = params
    .map(Object)
    .map(({ name, value = '', fileName, contentType = '' }): Part => [
      `${name}`,
      fileName === undefined ? `${value}` : { name: `${fileName}`, type: `${contentType}` },
    ])
  return isMultipart({ headers })
    ? partsMessage({ headers }, fields)
    : textMessage(headers, `${new URLSearchParams(fields as Pairs)}`)
}

/** `content` is a request's `postData` or a reply's `content`. */
function messageOf(recorded: Pairs, content: Json, place: string, hasNoBody: boolean): Message {
  check(isPlain(content), place, 'an object')
  const { text, params, size, mimeType } = content
  check(text == null || typeof text === 'string', `${place}.text`, 'a string')
  const length = headerIn({ headers: recorded }, 'content-length')
  const headers = recorded.filter(([name]) => !OF_THE_CONNECTION.test(name))
  if (
    !headerIn({ headers }, 'content-type') &&
    /^[\w.+-]+\/[ -~]+$/.test(mimeType) &&
    (text || params?.length)
  )
    headers.push(['content-type', mimeType])

  if (hasNoBody) return { headers, body: () => new Uint8Array() }
  const coding = headerIn({ headers: recorded }, 'content-encoding')
  const isBase64 = (content.encoding ?? content._encoding) === 'base64'
  if (text && (isBase64 || content._isBinary))
    return {
      headers,
      body: () =>
        recordedBytes(
          text,
          !isBase64,
          { coding, type: headerIn({ headers }, 'content-type') },
          `${place}.text`,
        ),
    }
  if (text && !coding && isBytewise(text, length, headers)) return { headers, body: () => fromLatin1(text) }
  if (text?.length === FIREFOX_LIMIT && size > FIREFOX_LIMIT) return { headers, body: () => undefined }
  if (text) return textMessage(headers, text)
  if (Array.isArray(params) && params.length > 0) return fromParams(headers, params)
  const isAnnounced =
    Number(length) > 0 ||
    size > 0 ||
    (!!headerIn({ headers }, 'content-type') && !(text === '' && size === 0))
  return { headers, body: () => (length !== '0' && isAnnounced ? undefined : new Uint8Array()) }
}

function isFetch(entry: Json, request: Message): boolean | undefined {
  const destination = headerIn(request, 'sec-fetch-dest')
  if (typeof entry._resourceType === 'string' && entry._resourceType !== 'other')
    return /^(fetch|xhr|eventsource)$/.test(entry._resourceType)
  if (destination) return destination === 'empty'
  return headerIn(request, 'accept')?.startsWith('text/html,application/xhtml+xml') ? false : undefined
}

/** Nothing for a preflight, or for what is not HTTP. */
export function readEntry(entry: any, index: number, name: string): Exchange | undefined {
  const place = `${name}: log.entries[${index}]`
  check(isPlain(entry), place, 'an object')
  const sent: Json = entry.request
  const received: Json = entry.response ?? {}
  check(isPlain(sent), `${place}.request`, 'an object')
  check(typeof sent.method === 'string', `${place}.request.method`, 'a string')
  check(typeof sent.url === 'string', `${place}.request.url`, 'a string')
  if (/^(?!https?:)[a-z][\w+.-]*:/i.test(sent.url)) return undefined
  check(URL.canParse(sent.url), `${place}.request.url`, 'a whole URL')
  check(isPlain(received), `${place}.response`, 'an object')
  const status = Number(received.status ?? 0)
  check(Number.isInteger(status), `${place}.response.status`, 'a number')

  const method = sent.method.toUpperCase()
  const url = Object.assign(new URL(sent.url), { hash: '', username: '', password: '' })
  const postData = { size: sent.bodySize, ...sent.postData }
  const request = messageOf(
    pairsOf(sent.headers, `${place}.request.headers`),
    postData,
    `${place}.request.postData`,
    method === 'GET' || method === 'HEAD',
  )
  if (
    method === 'OPTIONS' &&
    (headerIn(request, 'access-control-request-method') || entry._resourceType === 'preflight')
  )
    return undefined

  const headers = pairsOf(received.headers, `${place}.response.headers`)
  if (received.redirectURL && !headerIn({ headers }, 'location'))
    headers.push(['location', `${received.redirectURL}`.trim()])
  const content = received.content ?? {}
  const isEmpty = method === 'HEAD' || status === 204 || status === 205 || (status === 304 && !content.text)
  return {
    index,
    startedAt: `${entry.startedDateTime}`,
    duration: Math.max(0, Number(entry.time) || 0),
    method,
    url,
    request,
    status: status >= 200 && status <= 599 ? status : 0,
    reply: messageOf(headers, content, `${place}.response.content`, isEmpty),
    isFetch: isFetch(entry, request),
  }
}
