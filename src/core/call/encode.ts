// Validates a request value and turns it into a URL, headers and a body.
import { andThen } from '../awaitable.ts'
import type { Awaitable } from '../awaitable.ts'
import { codecOf, JSON_TYPE } from '../formats/json.ts'
import { labelOf } from '../formats/raw-body.ts'
import { classOf } from '../request/api-request.ts'
import type { HeaderSetting } from '../request/contract.ts'
import type { AnyRequest } from '../request/definition.ts'
import { fillHeaders, fillPath } from '../request/template.ts'
import { joinUrl, resolveBase } from '../request/url.ts'
import { prepare } from '../schema.ts'
import { requireFields } from '../values/fields.ts'
import type { Values } from '../values/kinds.ts'
import { serializeQuery } from '../values/query.ts'
import { mergeHeaders, resolveHeaders } from './headers.ts'
import type { HeaderValues, MergedHeaders } from './headers.ts'
import { checkRedirect } from './requests.ts'
import type { MergedSettings } from './settings.ts'

function refuseUndeclared(request: AnyRequest): void {
  const { query, body } = classOf(request)
  const declared: Values = { params: true, query, body }
  for (const [part, value] of Object.entries(request.input)) {
    if (value !== undefined && !declared[part]) throw new TypeError(`the class declares no ${part}`)
  }
}

export interface Address {
  url: string
  /** As they are sent, for the templates of the headers. */
  params: Values
}

function prepareFields(request: AnyRequest, part: 'params' | 'query'): Awaitable<Values> {
  const given = requireFields(request.input[part] ?? {}, part)
  return andThen(prepare(classOf(request)[part], given, part), (prepared) => {
    const fields = requireFields(prepared ?? {}, part)
    // A `params` schema need not list every placeholder, so what it strips is kept.
    return part === 'params' && fields !== given ? { ...given, ...fields } : fields
  })
}

export function encodeAddress(request: AnyRequest, settings: MergedSettings): Awaitable<Address> {
  refuseUndeclared(request)
  checkRedirect(settings.init)
  const { baseUrl, serializeQuery: serialize = serializeQuery } = settings

  return andThen(typeof baseUrl === 'function' ? baseUrl(request) : baseUrl, (resolved) => {
    const base = resolveBase(resolved)
    return andThen(prepareFields(request, 'params'), (params) =>
      andThen(prepareFields(request, 'query'), (query) => ({
        url: joinUrl(base, fillPath(classOf(request), params), serialize(query)),
        params,
      })),
    )
  })
}

export function encodeBody(request: AnyRequest, settings: MergedSettings): Awaitable<BodyInit | undefined> {
  const codec = codecOf(classOf(request).body)
  if (!codec) return undefined
  return andThen(prepare(codec.schema, request.input.body, 'body'), (body) =>
    body === undefined ? undefined : codec.encode(body, settings),
  )
}

/** A format's media type beats the group's header, except plain JSON, which is only a default. */
function mediaType(own: string | undefined, inherited: MergedHeaders[string] | undefined) {
  return own === JSON_TYPE ? (inherited ?? own) : own
}

/** The layers, from the bottom: the client, the formats, the class's settings, its templates, and `ofCall`. */
export function encodeHeaders(
  request: AnyRequest,
  { params, body }: { params: Values; body: BodyInit | undefined },
  inherited: MergedHeaders,
  ...ofCall: (HeaderSetting | undefined)[]
): Awaitable<HeaderValues> {
  const definition = classOf(request)
  const ofFormats = {
    accept: mediaType(codecOf(definition.response)?.accept, inherited.accept) ?? inherited.accept,
    'content-type':
      body === undefined
        ? undefined
        : mediaType(codecOf(definition.body)?.contentType ?? labelOf(body), inherited['content-type']),
  }
  const ofTemplates = definition.headers && fillHeaders(definition, params)
  const layers = [ofFormats, definition.settings?.headers, ofTemplates, ...ofCall]
  return resolveHeaders(layers.reduce(mergeHeaders, inherited), request)
}
