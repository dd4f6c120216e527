import { splitParts } from '../../core/formats/split-parts.ts'
import { headerIn, withHeader } from './exchange.ts'
import type { Message } from './exchange.ts'

export type Part = [name: string, value: string | Pick<File, 'name' | 'type'>]

const BOUNDARY = 'recorded-part-5c1f0e7a'

export const isMultipart = (message: Pick<Message, 'headers'>): boolean =>
  /^multipart\/form-data/i.test(headerIn(message, 'content-type') ?? '')

/** The fields of a multipart body, if it is one and was recorded whole. */
export function partsIn(message: Message): Part[] | undefined {
  const bytes = isMultipart(message) && message.body()
  try {
    return bytes ? splitParts(bytes, headerIn(message, 'content-type')!) : undefined
  } catch {
    return undefined
  }
}

/** A multipart body whose files are empty. Browsers seldom record what they held. */
export function partsMessage({ headers }: Pick<Message, 'headers'>, parts: Part[]): Message {
  const quoted = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`
  const sections = parts.map(([name, value]) => {
    const rest =
      typeof value === 'string'
        ? `\r\n\r\n${value}`
        : `; filename=${quoted(value.name)}\r\nContent-Type: ${value.type}\r\n\r\n`
    return `--${BOUNDARY}\r\nContent-Disposition: form-data; name=${quoted(name)}${rest}\r\n`
  })
  return {
    headers: withHeader(headers, 'content-type', `multipart/form-data; boundary=${BOUNDARY}`),
    body: () => new TextEncoder().encode(`${sections.join('')}--${BOUNDARY}--\r\n`),
  }
}
