import { decodeJsonText } from '../../core/formats/charset.ts'
import type { Bytes } from '../../core/values/kinds.ts'
import { utf8AsLatin1 } from '../../core/values/text.ts'

/** Names are in lower case. */
export type Pairs = [name: string, value: string][]

export interface Message {
  headers: Pairs
  /** On demand, because most of a recording is other traffic. `undefined` if it was not recorded. */
  body(): Bytes | undefined
}

/** A request and its reply, as the app saw them: after redirects, and with a cached body in place. */
export interface Exchange {
  /** Its index in the file's `log.entries`. */
  index: number
  startedAt: string
  duration: number
  method: string
  url: URL
  request: Message
  /** 0 if no reply came. */
  status: number
  reply: Message
  /** The server said 304, and `reply` is the cached one that it confirmed. */
  isRevalidated?: boolean
  /** Whether a script sent it, where the recording tells that from a page, an image or a style sheet. */
  isFetch?: boolean | undefined
}

export const headerIn = ({ headers }: Pick<Message, 'headers'>, wanted: string): string | undefined =>
  headers.find(([name]) => name === wanted)?.[1]

export function withHeader(headers: Pairs, name: string, value: string): Pairs {
  return [...headers.filter(([other]) => other !== name), [name, value]]
}

export function toHeaders(pairs: Pairs): Headers {
  return new Headers(
    pairs.map(([name, value]): Pairs[0] => [name, /[^\0-\xff]/.test(value) ? utf8AsLatin1(value) : value]),
  )
}

/** Text as a body. It is UTF-8 now, whatever charset it was sent in. */
export function textMessage(headers: Pairs, text: string): Message {
  return {
    headers: headers.map(([name, value]) => [
      name,
      name === 'content-type' ? value.replace(/charset=(?!"?utf-8)[^;]*/i, 'charset=utf-8') : value,
    ]),
    body: () => new TextEncoder().encode(text),
  }
}

/** A body's text, if it was recorded and is text. */
export function textIn(message: Message): string | undefined {
  const bytes = message.body()
  try {
    const text =
      bytes && decodeJsonText(bytes, toHeaders([['content-type', headerIn(message, 'content-type') ?? '']]))
    return text?.includes('\0') ? undefined : text
  } catch {
    return undefined
  }
}
