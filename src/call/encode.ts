// Validates a request value and turns it into a URL, headers and a body.
import { andThen } from '../awaitable.ts'
import type { Awaitable } from '../awaitable.ts'
import { codecOf, JSON_TYPE } from '../formats/json.ts'
import { classOf } from '../request/api-request.ts'
import type { HeaderSetting } from '../request/contract.ts'
import type { AnyRequest } from '../request/definition.ts'
import { fillHeaders, fillPath } from '../request/template.ts'
import { joinUrl, resolveBase } from '../request/url.ts'
import { validate } from '../schema.ts'
import type { Values } from '../values/kinds.ts'
import { serializeQuery } from '../values/query.ts'
import { checkHeader, mergeHeaders } from './headers.ts'
import type { HeaderValues } from './headers.ts'
import type { MergedSettings } from './settings.ts'

function refuseUndeclared(request: AnyRequest): void {
  const { query, body } = classOf(request)
  const declared: Values = { params: true, query, body }
  for (const [part, value] of Object.entries(request.input)) {
    if (value !== undefined && !declared[part]) throw new TypeError(`the class declares no ${part}`)
  }
}

export function encodeUrl(request: AnyRequest, settings: MergedSettings): Awaitable<string> {
  refuseUndeclared(request)
  const definition = classOf(request)
  const { params = {}, query = {} } = request.input as Record<string, Values>
  const { baseUrl, serializeQuery: serialize = serializeQuery } = settings

  return andThen(typeof baseUrl === 'function' ? baseUrl(request) : baseUrl, (resolved) => {
    const base = resolveBase(resolved)
    return andThen(validate(definition.params, params, 'params'), () =>
      andThen(validate(definition.query, query, 'query'), () =>
        joinUrl(base, fillPath(definition.path, params), serialize(query)),
      ),
    )
  })
}

export function encodeBody(request: AnyRequest, settings: MergedSettings): Awaitable<BodyInit | undefined> {
  const codec = codecOf(classOf(request).body)
  const { body } = request.input
  if (!codec) return undefined
  return andThen(validate(codec.schema, body, 'body'), () =>
    body === undefined ? undefined : codec.encode(body, settings),
  )
}

/** A format's media type beats the group's header, except plain JSON, which is only a default. */
function mediaType(own: string | undefined, inherited: string | undefined): string | undefined {
  return own === JSON_TYPE ? (inherited ?? own) : own
}

/** The layers, from the bottom: the client, the formats, the class's settings, its templates, the call. */
export function encodeHeaders(
  request: AnyRequest,
  inherited: HeaderValues,
  ofCall: HeaderSetting | undefined,
): HeaderValues {
  const definition = classOf(request)
  const { params = {}, body } = request.input
  const bodyType = mediaType(codecOf(definition.body)?.contentType, inherited['content-type'])
  const ofFormats = {
    accept: mediaType(codecOf(definition.response)?.accept, inherited.accept) ?? inherited.accept,
    'content-type': body === undefined ? undefined : bodyType,
  }
  const ofTemplates = definition.headers && fillHeaders(definition.headers, params as Values)
  const headers = [ofFormats, definition.settings?.headers, ofTemplates, ofCall].reduce(
    mergeHeaders,
    inherited,
  )
  for (const name in headers) checkHeader(name, headers[name]!)
  return headers
}
