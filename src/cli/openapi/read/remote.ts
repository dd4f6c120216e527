// A spec from a URL. Every request goes to that URL's origin, so no other host sees the headers.
import { createHash } from 'node:crypto'
import { posix } from 'node:path'
import { sendCustom } from '../../../core/client/send.ts'
import { bytes } from '../../../core/formats/bytes.ts'
import { InputProblem } from '../../../testing/problem.ts'
import type { Inputs } from './inputs.ts'
import { MAX_FILE_BYTES, parseSpecFile } from './read-file.ts'
import type { SpecFile, SpecSource } from './read-file.ts'

const TIMEOUT_MS = 30_000
const MAX_REDIRECTS = 10
const MAX_FILES = 3000

/** Without the query, which may hold a key. */
const shown = (url: URL): string => url.origin + url.pathname

/** No answer, or that of a server which is down. */
class Outage extends InputProblem {}

interface Download {
  url: URL
  body: Uint8Array
}

async function download(
  start: URL,
  headers: Headers,
  maxResponseBytes: number,
  signal: AbortSignal | undefined,
): Promise<Download> {
  let url = start
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    try {
      const settings = {
        headers,
        maxResponseBytes,
        signal,
        timeout: TIMEOUT_MS,
        init: { redirect: 'manual' },
      } as const
      return { url, body: await sendCustom(url, { ...settings, response: bytes() }) }
    } catch (error: any) {
      const location = error.status < 400 && error.headers.get('location')
      if (!location || !URL.canParse(location, url)) {
        const isOutage = error.status ? error.status >= 500 : error.kind !== 'decode'
        throw new (isOutage ? Outage : InputProblem)(`${shown(url)}: ${explain(error)}`)
      }
      const next = new URL(location, url)
      if (next.origin !== start.origin) {
        throw new InputProblem(
          `${shown(url)} redirects to another origin, ${shown(next)}. If that is the spec, give that URL; if it is a login, pass --header`,
        )
      }
      url = next
    }
  }
  throw new InputProblem(`${shown(start)}: too many redirects`)
}

function explain({ kind, status, cause }: any): string {
  if (kind === 'timeout') return `no whole reply within ${TIMEOUT_MS / 1000} s`
  if (kind === 'decode') return 'the spec is over 100 MB'
  if (status)
    return `status ${status}${status === 401 || status === 403 ? ". Pass credentials with --header 'Name: value'" : ''}`
  return `it cannot be fetched (${cause?.cause?.code ?? cause?.cause?.message ?? cause?.message})`
}

/** A server that restarts fails in several ways, which all count as one. */
const stampOf = (outcome: Promise<Download>): Promise<string> =>
  outcome.then(
    ({ url, body }) => createHash('sha256').update(url.href).update(body).digest('hex'),
    (error) => (error instanceof Outage ? 'outage' : error.message),
  )

/** Under these keys, and at the top of a file, `example` is the name of something. */
const HOLDS_NAMES =
  /^(properties|patternProperties|schemas|definitions|\$defs|parameters|responses|requestBodies|headers|examples|securitySchemes|pathItems|mediaTypes|)$/

/** The addresses that a document may refer to. Examples are data, so what they hold is not followed. */
function addressesIn(value: unknown, key = '', found = new Set<string>()): Set<string> {
  for (const [name, item] of Object.entries(typeof value === 'object' && value ? value : {})) {
    const isReference =
      typeof item === 'string' && (name === '$ref' || (key === 'mapping' && /[./]/.test(item)))
    if (isReference) found.add(item.split('#')[0]!)
    else if (name !== 'example' || HOLDS_NAMES.test(key)) addressesIn(item, name, found)
  }
  return found
}

export async function remoteSource(given: string, headers: Headers, inputs?: Inputs): Promise<SpecSource> {
  if (!URL.canParse(given)) throw new InputProblem('SPEC is not a valid URL')
  const start = new URL(given)
  if (start.username || start.password)
    throw new InputProblem("the URL holds credentials. Pass them with --header 'Authorization: …'")
  let left = MAX_FILE_BYTES

  async function fetchFile(wanted: URL): Promise<SpecFile> {
    const limit = left
    const ask = (): Promise<Download> => download(wanted, headers, limit, inputs?.signal)
    const outcome = ask()
    if (inputs) {
      const stamp = await stampOf(outcome)
      inputs.addDownload(async () => (await stampOf(ask())) !== stamp)
    }
    const { url, body } = await outcome
    left -= body.length
    return parseSpecFile(body, url.href, shown(url))
  }

  function urlOf(address: string, from: SpecFile): URL | undefined {
    const url = URL.canParse(address, from.path) ? new URL(address, from.path) : undefined
    return url?.origin === start.origin && !url.username ? url : undefined
  }

  // A file that fails is an error only if the spec turns out to need it.
  const first = await fetchFile(start)
  const files = new Map<string, SpecFile | Error>([[first.path, first]])
  const firstUrl = new URL(first.path)
  for (const file of files.values()) {
    if (file instanceof Error) continue
    for (const address of addressesIn(file.root)) {
      const url = urlOf(address, file)
      if (!url || files.has(url.href)) continue
      if (files.size >= MAX_FILES)
        throw new InputProblem(`${first.name}: it refers to more than ${MAX_FILES} files`)
      files.set(
        url.href,
        shown(url) === first.name && !url.search ? first : await fetchFile(url).catch((error) => error),
      )
    }
  }

  return {
    first,
    url: firstUrl,
    keyOf(file) {
      const { pathname, search } = new URL(file.path)
      return posix.relative(posix.dirname(firstUrl.pathname), pathname) + search
    },
    open(address, from) {
      const url = urlOf(address, from)
      if (!url) throw new InputProblem(`leads away from ${start.origin}, and is not fetched`)
      const file = files.get(url.href) ?? new Error('it is only part of an example')
      if (file instanceof Error) throw new InputProblem(`cannot be read: ${file.message}`)
      return file
    },
  }
}
