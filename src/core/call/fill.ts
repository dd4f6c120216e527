// Fills a plan in: validates a request's input, and turns it into a URL, a body and headers.
import { andThen } from '../awaitable.ts'
import type { Awaitable } from '../awaitable.ts'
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
import type { HeaderValues } from './headers.ts'
import type { Plan } from './plan.ts'
import { checkRedirect } from './requests.ts'
import type { MergedSettings } from './settings.ts'

function refuseUndeclared(request: AnyRequest): void {
  const input: Values = request.input
  for (const part of Object.keys(input)) {
    const isDeclared = part === 'params' || ((part === 'query' || part === 'body') && classOf(request)[part])
    if (!isDeclared && input[part] !== undefined) throw new TypeError(`the class declares no ${part}`)
  }
}

function prepareFields(request: AnyRequest, part: 'params' | 'query'): Awaitable<Values> {
  const given = requireFields(request.input[part] ?? {}, part)
  return andThen(prepare(classOf(request)[part], given, part), (prepared) => {
    if (prepared === given) return given
    const fields = requireFields(prepared ?? {}, part)
    // A `params` schema need not list every placeholder, so what it strips is kept.
    return part === 'params' ? { ...given, ...fields } : fields
  })
}

/** Also gives the params as they are sent, for the templates of the headers. */
export function fillUrl(
  plan: Plan,
  request: AnyRequest,
  settings: MergedSettings,
): Awaitable<{ url: string; params: Values }> {
  refuseUndeclared(request)
  checkRedirect(settings.init)
  const { baseUrl, serializeQuery: serialize = serializeQuery } = settings

  return andThen(typeof baseUrl === 'function' ? baseUrl(request) : baseUrl, (resolved) => {
    const base = resolveBase(resolved)
    return andThen(prepareFields(request, 'params'), (params) =>
      andThen(prepareFields(request, 'query'), (query) => ({
        url: joinUrl(base, fillPath(classOf(request), plan.from.path, params), serialize(query)),
        params,
      })),
    )
  })
}

export function fillBody(
  { bodyCodec: codec }: Plan,
  request: AnyRequest,
  settings: MergedSettings,
): Awaitable<BodyInit | undefined> {
  if (!codec) return undefined
  return andThen(prepare(codec.schema, request.input.body, 'body'), (body) =>
    body === undefined ? undefined : codec.encode(body, settings),
  )
}

/** The layers, from the bottom: the client and the formats, the class's settings, its templates, and `ofCall`. */
export function fillAllHeaders(
  plan: Plan,
  request: AnyRequest,
  params: Values,
  body: BodyInit | undefined,
  ofCall: (HeaderSetting | undefined)[],
): Awaitable<HeaderValues> {
  const definition = classOf(request)
  // Bytes may bring their own type.
  const label = body === undefined || plan.bodyCodec!.contentType ? undefined : labelOf(body)
  const layers = [
    label ? { 'content-type': plan.typeFor(label) } : undefined,
    definition.settings?.headers,
    definition.headers && fillHeaders(definition, params),
    ...ofCall,
  ]
  const headers = layers.reduce(mergeHeaders, body === undefined ? plan.headers : plan.headersWithBody)
  return resolveHeaders(headers, request, plan.checked)
}
