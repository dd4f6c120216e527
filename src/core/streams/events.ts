// The event stream format of the HTML standard.
import { lineSplitter, MAX_ITEM_BYTES, tooLong } from './lines.ts'
import type { Reader } from './read-items.ts'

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

/** A line's field and its value, which loses one leading space. */
function fieldOf(line: string): [name: string, value: string] {
  const colon = line.indexOf(':')
  if (colon < 0) return [line, '']
  return [line.slice(0, colon), line.slice(line[colon + 1] === ' ' ? colon + 2 : colon + 1)]
}

/**
 * The events of one connection. With `strict`, bytes that are not UTF-8 throw. `takesLast` decides for an event that
 * the stream ends in, with no blank line after it.
 */
export async function* readEvents(
  chunks: Pick<Reader, 'read'>,
  position: Position,
  strict: boolean,
  takesLast: (event: RawEvent, hasLineEnd: boolean) => boolean,
): AsyncGenerator<RawEvent, void> {
  const lines = lineSplitter()
  const utf8 = new TextDecoder('utf-8', { fatal: strict, ignoreBOM: true })
  const emptyBlock = () => ({ event: '', id: position.lastId, data: [] as string[], size: 0 })
  let block = emptyBlock()
  let isFirstLine = true

  function take(line: Uint8Array): void {
    block.size += line.length
    if (block.size > MAX_ITEM_BYTES) throw tooLong('an event')
    // Only the first byte-order mark of a stream is dropped.
    const [name, value] = fieldOf(isFirstLine ? utf8.decode(line).replace(/^\uFEFF/, '') : utf8.decode(line))
    if (name === 'data') block.data.push(value)
    else if (name === 'event') block.event = value
    else if (name === 'id' && !value.includes('\0')) block.id = value || undefined
    else if (name === 'retry' && /^\d+$/.test(value)) position.retry = Number(value)
  }

  const eventOf = (data: string[]): RawEvent => ({
    event: block.event || 'message',
    id: block.id,
    data: data.join('\n'),
  })

  /** An id counts only once its block has ended, with or without data. */
  function* endBlock(): Generator<RawEvent> {
    const event = block.data.length > 0 && eventOf(block.data)
    position.lastId = block.id
    block = emptyBlock()
    if (event) yield event
  }

  for (let chunk; (chunk = (await chunks.read()).value);) {
    for (const line of lines.feed(chunk)) {
      if (line.length === 0) yield* endBlock()
      else if (line[0] !== COLON) take(line)
      isFirstLine = false
    }
  }

  // Read leniently first: a line that is cut may end in half a character.
  const rest = lines.rest()
  const line = new TextDecoder().decode(rest)
  const [name, value] = fieldOf(line)
  const data = name === 'data' ? [...block.data, value] : block.data
  const mayLackName = line !== '' && (name === 'event' || 'event'.startsWith(line))
  if (data.length === 0 || mayLackName || !takesLast(eventOf(data), line === '')) return
  if (name === 'data') take(rest)
  yield* endBlock()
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
