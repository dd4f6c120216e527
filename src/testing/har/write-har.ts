import { asLatin1 } from '../../core/formats/split-parts.ts'
import { headerIn, textIn } from './exchange.ts'
import type { Exchange, Message, Pairs } from './exchange.ts'
import { partsIn } from './parts.ts'

const listed = (pairs: Iterable<Pairs[0]>) => Array.from(pairs, ([name, value]) => ({ name, value }))

/** HAR has no place for a request's bytes, so an upload keeps only its name, and a binary body its size. */
function postDataOf(request: Message): object | undefined {
  const mimeType = headerIn(request, 'content-type') ?? ''
  const params = partsIn(request)?.map(([name, value]) =>
    typeof value === 'string' ? { name, value } : { name, fileName: value.name, contentType: value.type },
  )
  const text = textIn(request)
  return params ? { mimeType, params } : text ? { mimeType, text } : undefined
}

function contentOf(reply: Message): object {
  const mimeType = headerIn(reply, 'content-type') ?? ''
  const bytes = reply.body()
  if (!bytes) return { size: -1, mimeType, comment: 'The body was not recorded.' }
  const text = textIn(reply)
  const isExact =
    text !== undefined &&
    new TextEncoder().encode(text).length === bytes.length &&
    !/charset=(?!"?utf-8)/i.test(mimeType)
  return {
    size: bytes.length,
    mimeType,
    ...(isExact ? { text } : { text: btoa(asLatin1(bytes)), encoding: 'base64' }),
  }
}

function entryOf({
  startedAt,
  duration,
  method,
  url,
  request,
  status,
  reply,
  isRevalidated,
}: Exchange): object {
  const common = { httpVersion: 'HTTP/1.1', cookies: [], headersSize: -1 }
  const time = Math.round(duration)
  return {
    startedDateTime: new Date(Date.parse(startedAt) || 0).toISOString(),
    time,
    request: {
      method,
      url: url.href,
      ...common,
      headers: listed(request.headers),
      queryString: listed(url.searchParams),
      postData: postDataOf(request),
      bodySize: request.body()?.length ?? -1,
    },
    response: {
      status: isRevalidated ? 304 : status,
      statusText: '',
      ...common,
      headers: listed(reply.headers),
      content: contentOf(reply),
      redirectURL: '',
      bodySize: -1,
    },
    cache: {},
    timings: { send: 0, wait: time, receive: 0 },
  }
}

/** Plain HAR 1.2, as JSON text. */
export function writeHar(exchanges: Exchange[]): string {
  const log = {
    version: '1.2',
    creator: { name: 'request-group', version: '1' },
    entries: exchanges.map(entryOf),
  }
  return `${JSON.stringify({ log }, undefined, 2)}\n`
}
