import { createParser } from 'eventsource-parser'
import { lineSplitter, MAX_ITEM_BYTES, tooLong } from './lines.ts'

export interface RawEvent {
  event: string
  id: string | undefined
  data: string
}

/** What outlives one connection. */
export interface Position {
  lastId?: string | undefined
  /** The wait that the server's `retry` field asks for. */
  retry?: number
}

const COLON = 58

/** The events of one connection. With `strict`, bytes that are not UTF-8 throw. */
export async function* readEvents(
  chunks: ReadableStreamDefaultReader<Uint8Array>,
  position: Position,
  strict: boolean,
): AsyncGenerator<RawEvent, void> {
  const lines = lineSplitter()
  const utf8 = new TextDecoder('utf-8', { fatal: strict })
  const parsed: RawEvent[] = []
  let eventSize = 0
  const parser = createParser({
    onRetry: (delay) => (position.retry = delay),
    onEvent({ event, id, data }) {
      if (id !== undefined) position.lastId = id || undefined
      if (data) parsed.push({ event: event || 'message', id: position.lastId, data: data.slice(0, -1) })
    },
  })

  for (let chunk; (chunk = (await chunks.read()).value);) {
    for (const line of lines.feed(chunk)) {
      if (line[0] === COLON) continue
      if (line.length > 0) {
        eventSize += line.length
        if (eventSize > MAX_ITEM_BYTES) throw tooLong('an event')
        parser.feed(`${utf8.decode(line)}\n`)
      } else {
        eventSize = 0
        // The parser drops the id of a block with no data. So every block gets an empty data line, which
        // `onEvent` takes off again.
        parser.feed('data\n\n')
        if (parsed[0]) yield parsed.pop()!
      }
    }
  }
}

/** An event as it goes on the wire. */
export function writeEvent({ event, id, data }: { event?: unknown; id?: unknown; data: string }): string {
  const fields = Object.entries({ event, id }).filter(([, value]) => value !== undefined)
  for (const [name, value] of fields) {
    if (/[\r\n]/.test(`${value}`)) throw new TypeError(`an event's "${name}" cannot hold a line break`)
  }
  const dataLines = data.split(/\r\n?|\n/).map((line) => ['data', line])
  return `${[...fields, ...dataLines].map(([name, value]) => `${name}: ${value}\n`).join('')}\n`
}
