import { mergeSettings } from '../../core/call/settings.ts'
import type { MergedSettings } from '../../core/call/settings.ts'
import type { Rule } from '../../core/check-options.ts'
import { senderOf } from '../../core/client/client.ts'
import { copyOf } from '../../core/formats/copy-of.ts'
import { chunksOf } from '../../core/formats/chunks.ts'
import { codecOf } from '../../core/formats/json.ts'
import type { Client, RequestClass } from '../../core/request/contract.ts'
import { identityOf } from '../../core/request/identity.ts'
import { Scope } from '../../core/scope.ts'
import { asTyped, typedSearch } from '../shapes/keys.ts'
import { jsonSchemaOf } from '../shapes/shape-of.ts'
import { cookiesOf } from './cookies.ts'
import { restoreBody } from './restore.ts'
import { bySpecificity, literalHeaders, matchRoute, routeKey } from './route.ts'
import type { Matched } from './route.ts'
import type { MockOptions } from './types.ts'

/** A class as a server sees it. */
export interface Endpoint {
  definition: RequestClass
  identity: string
  settings: MergedSettings
  /** Whether it leaves some calls of its class to other handlers, by `match` or `once`. */
  isPartial: boolean
  /** The base URL at which it expects this request. */
  baseFor(request: Request): URL
  /** Whether a request is for this class. With `routeOnly`, its headers and body play no part. */
  match(request: Request, routeOnly?: boolean): Promise<Matched | undefined>
  /** The body as it was sent, not validated. The request stays unread. */
  readBody(request: Request): Promise<unknown>
  validateBody(body: unknown): Promise<unknown>
}

export const aBaseUrl: Rule = [
  (value) => typeof value === 'string' || value instanceof URL,
  'a string or a URL',
]

/** The class behind a handler, if `mock` made it. */
export function endpointBehind(handler: object): Endpoint | undefined {
  return (handler as { '~endpoint'?: Endpoint })['~endpoint']
}

/** The page that sent a request, where that is not the page in which this code runs. */
export const pageOf = new WeakMap<Request, string>()

export function resolveBase(baseUrl: string | URL = '/', request: Request): URL {
  // With no page at all, as in Node, a relative base fits every origin.
  const page = pageOf.get(request) ?? globalThis.document?.baseURI ?? globalThis.location?.href
  return new URL(baseUrl, page?.startsWith('http') ? page : new URL(request.url).origin)
}

export function endpointOf(
  api: Client<any, any>,
  definition: RequestClass,
  options: MockOptions<any>,
): Endpoint {
  const identity = identityOf(definition)
  const inherited = senderOf(api).settings
  const settings = mergeSettings(inherited, definition.settings)
  const members: readonly RequestClass[] = api.requests
  const baseUrl = options.baseUrl ?? settings.baseUrl
  const codec = codecOf(definition.body)
  if (
    members.length > 0 &&
    !members.some((member) => member === definition || definition.prototype instanceof (member as never))
  ) {
    throw new TypeError(`mock: ${identity} is not in this group`)
  }
  if (typeof baseUrl === 'function') {
    throw new TypeError(`mock: the baseUrl of ${identity} is a resolver, so pass the mock one: { baseUrl }`)
  }

  /** As on a server, `/users/me` never reaches `/users/{id}` if the group has both. */
  function belongsToAnother(request: Request, base: URL): boolean {
    return members.some((rival) => {
      const isComparable =
        rival.method === definition.method && rival.settings?.baseUrl === definition.settings?.baseUrl
      if (!isComparable || identityOf(rival) === identity) return false
      if (routeKey(rival) !== routeKey(definition))
        return bySpecificity(rival, definition) < 0 && !!matchRoute(rival, base, request)
      const fits = (candidate: RequestClass): number =>
        literalHeaders(candidate).filter(([name, value]) => request.headers.get(name) === value).length
      return !options.match && fits(rival) > fits(definition)
    })
  }

  async function readBody(request: Request): Promise<unknown> {
    if (!codec) return undefined
    const { method, url, headers } = request
    const copy = copyOf(request)
    // Firefox does not show a request's body as a stream.
    const live = codec.streams && copy.body
    const bytes = new Uint8Array(live ? [] : await copy.arrayBuffer())
    if (!live && bytes.length === 0 && !headers.has('content-type') && !codec.binary) return undefined
    const response = new Response(live || (codec.streams ? bytes : null), { headers })
    const source = { scope: new Scope(), chunks: () => chunksOf(response), whole: async () => bytes }
    return codec.decode({ response, bytes, source, settings, target: { method, url }, shapeOf: jsonSchemaOf })
  }

  return {
    definition,
    identity,
    settings,
    isPartial: !!(options.match ?? options.once),
    baseFor: (request) => resolveBase(baseUrl, request),
    readBody,
    validateBody: async (body) => (codec ? restoreBody(codec, body) : body),
    async match(request, routeOnly) {
      if (request.method !== definition.method) return undefined
      const base = resolveBase(baseUrl, request)
      const found = matchRoute(definition, base, request)
      if (!found || routeOnly) return found
      const matched = { ...found, query: typedSearch(definition.query, found.query) }
      if (belongsToAnother(request, base)) return undefined
      if (!options.match) return matched
      // A body that this class cannot read is another class's.
      const read = await readBody(request).then(
        async (body) => ({ body: await asTyped(codec?.schema, body) }),
        () => undefined,
      )
      if (!read) return undefined
      const call = { ...matched, ...read, request: copyOf(request), cookies: cookiesOf(request) }
      return (await options.match(call as never)) ? matched : undefined
    },
  }
}

/** What is equal for two classes that only `match` can tell apart. */
export function clashKey(definition: RequestClass): string {
  return JSON.stringify([routeKey(definition), literalHeaders(definition), `${definition.settings?.baseUrl}`])
}

/** Whether a class or its group declares a status with no body. */
export function isBodiless(
  { definition, settings }: Pick<Endpoint, 'definition' | 'settings'>,
  status: number,
): boolean {
  const errors: Record<string, unknown> = { ...settings.errors, ...definition.errors }
  const nearest = [`${status}`, `${Math.floor(status / 100)}XX`, 'default'].find((key) => key in errors)
  return nearest !== undefined && errors[nearest] === undefined
}
