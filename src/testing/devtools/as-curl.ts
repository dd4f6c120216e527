import { textIn } from '../har/exchange.ts'
import type { Exchange } from '../har/exchange.ts'
import { isMultipart, partsIn } from '../har/parts.ts'

/** One word for a POSIX shell. A control character is spelt out, so that pasting it steers no terminal. */
function quoted(text: string): string {
  if (!/\p{Cc}/u.test(text)) return `'${text.replaceAll("'", "'\\''")}'`
  const octal = (character: string): string =>
    Array.from(new TextEncoder().encode(character), (byte) => `\\${byte.toString(8).padStart(3, '0')}`).join(
      '',
    )
  return `$'${text.replace(/[\p{Cc}'\\!]/gu, octal)}'`
}

/** Each of these flags takes its text as it is. With `--data` or `--form`, an `@` would read a file. */
function bodyFlags({ method, request }: Exchange): string[] {
  const parts = partsIn(request)
  if (parts) {
    return parts.map(([given, value]) => {
      const name = given.replaceAll('=', '%3D')
      return typeof value === 'string'
        ? `--form-string ${quoted(`${name}=${value}`)}`
        : `--form ${quoted(`${name}=@"./${value.name.replace(/^.*[/\\]/s, '').replaceAll('"', '\\"')}"`)}`
    })
  }
  if (method === 'GET' || method === 'HEAD') return []
  const text = textIn(request)
  return text === undefined ? ['--data-binary @body.bin'] : text ? [`--data-raw ${quoted(text)}`] : []
}

export function asCurl(exchange: Exchange): string {
  const { method, url, request } = exchange
  const isCurls = (name: string): boolean =>
    name === 'content-type' && isMultipart(request) && !!partsIn(request)
  const headers = request.headers
    .filter(([name]) => !isCurls(name))
    .map(([name, value]) => `--header ${quoted(value ? `${name}: ${value}` : `${name};`)}`)
  const start = `curl ${method === 'GET' ? '' : method === 'HEAD' ? '--head ' : `--request ${quoted(method)} `}--globoff ${quoted(url.href)}`
  return [start, ...headers, ...bodyFlags(exchange)].join(' \\\n  ')
}
