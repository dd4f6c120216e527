import { headerOf } from '../header-of.ts'
import { asFormat } from './format.ts'
import type { Format } from './format.ts'
import { parametersOf } from './header-parameters.ts'
import { asBlob, binaryBody } from './raw-body.ts'
import { seal } from './seal.ts'

/** A header's characters are bytes. They are mostly UTF-8, whatever the standard says. */
function asText(bytes: string, charset = 'utf-8'): string {
  try {
    const codes = Array.from(bytes, (character) => character.charCodeAt(0))
    return codes.some((code) => code > 255)
      ? bytes
      : new TextDecoder(charset, { fatal: true }).decode(Uint8Array.from(codes))
  } catch {
    return bytes
  }
}

const unescaped = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))

/** A name that is safe to save under: no folders, no control characters, and not only dots. */
function baseName(path = ''): string {
  const name = path
    .split(/[/\\]/)
    .at(-1)!
    .replace(/\p{Cc}/gu, '')
    .trim()
  return /^\.*$/.test(name) ? '' : name
}

function nameOf(disposition: string, url: string): string {
  const parameters = parametersOf(disposition)
  const [, charset, extended = ''] = /^([^']*)'[^']*'(.*)/.exec(parameters.get('filename*') ?? '') ?? []
  return (
    baseName(asText(unescaped(extended), charset || undefined)) ||
    baseName(asText(parameters.get('filename') ?? '')) ||
    baseName(asText(unescaped(new URL(url).pathname))) ||
    'download'
  )
}

/** A `File`, named by `Content-Disposition` or else by the URL. Across origins the server must expose that header. */
/* @__NO_SIDE_EFFECTS__ */
export function file({ contentType }: { contentType?: string } = {}): Format<Blob, File> {
  return asFormat({
    contentType,
    accept: contentType,
    binary: true,
    sample: (content) => new File([content], 'sample.txt', { type: 'text/plain' }),
    seal,
    encode: (value) => binaryBody(value, 'a File or a Blob'),
    replyHeaders: ({ name }: Partial<File>): Record<string, string> =>
      name ? { 'content-disposition': `attachment; filename*=UTF-8''${encodeURIComponent(name)}` } : {},
    decode({ bytes, response: { headers, url }, target }) {
      const name = nameOf(headerOf(headers, 'content-disposition') ?? '', url || target.url)
      return asBlob(() => new File([bytes], name, { type: headerOf(headers, 'content-type') ?? '' }))
    },
  })
}
