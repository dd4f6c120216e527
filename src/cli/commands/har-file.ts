import { isUtf8 } from 'node:buffer'
import { readFileSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { parseHar } from '../../testing/har/parse-har.ts'
import { readHar } from '../../testing/har/read-har.ts'
import { trafficOf } from '../../testing/har/traffic.ts'
import type { Traffic } from '../../testing/har/traffic.ts'
import { InputProblem } from '../../testing/problem.ts'
import type { Client } from '../../core/request/contract.ts'
import { UsageProblem } from './command.ts'

const MAX_BYTES = 300_000_000

export const HAR_FLAGS = {
  har: { type: 'string' },
  export: { type: 'string' },
  'base-url': { type: 'string' },
} as const
export const HAR_HELP = `  --har FILE       The recording, of 300 MB at most
  --base-url URL   The base URL that was recorded, if it differs from the group's`

export function httpUrl(given: string, flag: string): URL {
  const url = URL.canParse(given) && new URL(given)
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password)
    throw new UsageProblem(`${flag} must be an http or https URL, with no credentials in it`)
  return url
}

function textOf(file: string): string {
  const stats = statSync(file, { throwIfNoEntry: false })
  if (!stats?.isFile()) throw new InputProblem(`${file}: ${stats ? 'not a file' : 'no such file'}`)
  if (stats.size > MAX_BYTES)
    throw new InputProblem(`${file}: the file is over 300 MB. Record less, or filter by URL as you record`)
  const bytes = readFileSync(file)
  const start = bytes.toString('latin1', 0, 2)
  if (start === 'PK' || start === '\x1f\x8b')
    throw new InputProblem(`${file}: this is an archive. Unpack it, and give the .har file`)
  if (start === '\xff\xfe' || bytes[1] === 0) return new TextDecoder('utf-16le').decode(bytes)
  if (start === '\xfe\xff' || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes)
  const text = bytes.toString()
  if (isUtf8(bytes)) return text
  throw new InputProblem(
    `${file}:${text.slice(0, text.indexOf('\uFFFD')).split('\n').length}: not UTF-8, which a HAR file must be`,
  )
}

/** Playwright may keep each body in a file beside the recording. Nothing outside that folder is read. */
function attachBodies(har: any, folder: string): void {
  for (const entry of Array.isArray(har?.log?.entries) ? har.log.entries : []) {
    for (const content of [entry?.request?.postData, entry?.response?.content]) {
      const path =
        typeof content?._file === 'string' && !content.text && join(folder, basename(content._file))
      if (
        path &&
        /^[\da-f]{40}\b/.test(basename(path)) &&
        statSync(path, { throwIfNoEntry: false })?.isFile()
      ) {
        const bytes = readFileSync(path)
        // It writes text as UTF-8, whatever charset that came in.
        const wasDecoded =
          /charset=(?!"?utf-8)/i.test(content.mimeType) && isUtf8(bytes) && !bytes.includes(0)
        Object.assign(
          content,
          wasDecoded
            ? { text: bytes.toString(), encoding: undefined }
            : { text: bytes.toString('base64'), encoding: 'base64' },
        )
      }
    }
  }
}

/** The group's calls in a file. With none, nothing could be found wrong, so that is an error. */
export function readTraffic(
  api: Client,
  file: string,
  baseUrl: URL | undefined,
): Traffic & { entryCount: number } {
  const har: any = parseHar(textOf(file), file)
  attachBodies(har, dirname(file))
  const exchanges = readHar(har, file)
  const traffic = trafficOf(api, exchanges, baseUrl, '--base-url')
  if (traffic.calls.length > 0) return { ...traffic, entryCount: har.log.entries.length }

  const origins = [...new Set(exchanges.map(({ url }) => url.origin))].slice(0, 5)
  const base = `${baseUrl ?? traffic.endpoints[0]!.settings.baseUrl ?? '/'}`.split('?')[0]
  const asFetched = exchanges.map((exchange) => ({ ...exchange, isFetch: true }))
  const page = trafficOf(api, asFetched, baseUrl, '--base-url').calls.find(
    ({ candidates }) => candidates.length > 0,
  )
  if (page)
    throw new InputProblem(
      `${file} has no call that a script sent. log.entries[${page.exchange.index}] fits a class, but was taken for a page, as when a URL is opened in the address bar. Record the app as it calls the API`,
    )
  const advice =
    origins.length > 0
      ? `It has calls to ${origins.join(', ')}. Give the recorded base as --base-url`
      : 'It is empty'
  throw new InputProblem(`${file} has no call under ${base}. ${advice}`)
}
