// Reads a multipart body. `Response.formData()` would give files of another realm under jsdom.
import type { Bytes } from '../values/kinds.ts'
import { parametersOf } from './header-parameters.ts'

const CHUNK = 2 ** 13

/** One character a byte, so that places in the text are places in the body. */
export function asLatin1(bytes: Uint8Array): string {
  let text = ''
  for (let at = 0; at < bytes.length; at += CHUNK)
    text += String.fromCharCode(...bytes.subarray(at, at + CHUNK))
  return text
}

export function splitParts(bytes: Bytes, contentType: string): [name: string, value: string | File][] {
  const boundary = parametersOf(contentType).get('boundary')
  const text = `\r\n${asLatin1(bytes)}`
  const [preamble = '', ...sections] = text.split(`\r\n--${boundary}`)
  if (!boundary || !sections.pop()?.startsWith('--'))
    throw new TypeError('the body is not whole multipart/form-data')

  const utf8 = new TextDecoder('utf-8', { ignoreBOM: true })
  let end = preamble.length - 2
  return sections.map((section) => {
    const start = end + `\r\n--${boundary}`.length
    end = start + section.length
    const contentAt = start + section.indexOf('\r\n\r\n') + 4
    const head = utf8.decode(bytes.subarray(start, contentAt))
    // A part's name escapes a quote with `%22`, so a backslash in it stands for itself.
    const disposition = /^content-disposition:([^\r\n]*)/im.exec(head)?.[1]?.replaceAll('\\', '\\\\')
    const parameters = parametersOf(disposition ?? '')
    const field = (name: string) => parameters.get(name)?.replace(/%(22|0D|0A)/g, decodeURIComponent)
    const content = bytes.subarray(contentAt, end)
    const fileName = field('filename')
    const type = /^content-type: *(.*)/im.exec(head)?.[1] ?? ''
    return [
      field('name') ?? '',
      fileName === undefined ? utf8.decode(content) : new File([content], fileName, { type }),
    ]
  })
}
