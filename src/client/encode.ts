import { codecOf, JSON_TYPE } from '../formats/json.ts'
import { classOf } from '../request/api-request.ts'
import type { Definition } from '../request/api-request.ts'
import { serializeQuery } from '../request/query.ts'
import { fillHeaders, fillPath } from '../request/template.ts'
import type { Values } from '../request/template.ts'
import { joinUrl, resolveBase } from '../request/url.ts'
import { validate } from '../schema.ts'
import type { CallContext } from './middleware.ts'
import { mergeHeaders } from './settings.ts'

export const NOT_HEADER_TEXT = /[^\t -~\x80-\xff]/

/** A format's media type beats the group's header, except plain JSON, which is only a default. */
function mediaType(own: string | undefined, inherited: string | undefined): string | undefined {
  return own === JSON_TYPE ? (inherited ?? own) : own
}

/** Validates a request value and turns it into the arguments of `fetch`. The URL goes to `context.target`. */
export async function encode(
  { call, settings, overrides, target }: CallContext,
  inherited: Record<string, string>,
): Promise<RequestInit> {
  const definition: Definition = classOf(call)
  const { params = {}, query = {}, body } = call.input as { params?: Values; query?: Values; body?: unknown }
  for (const [part, value] of Object.entries(call.input)) {
    if (value !== undefined && part !== 'params' && !definition[part as 'body']) {
      throw new TypeError(`the class declares no ${part}`)
    }
  }

  const { baseUrl, serializeQuery: serialize = serializeQuery } = settings
  const base = resolveBase(typeof baseUrl === 'function' ? await baseUrl(call) : baseUrl)
  const codec = codecOf(definition.body)
  await validate(definition.params, params, 'params')
  await validate(definition.query, query, 'query')
  target.url = overrides?.['~url'] ?? joinUrl(base, fillPath(definition.path, params), serialize(query))
  await validate(codec?.schema, body, 'body')

  // `Request` takes pairs faster than a record.
  const headers = Object.entries(
    [
      {
        accept: mediaType(codecOf(definition.response)?.accept, inherited.accept) ?? inherited.accept,
        'content-type':
          body === undefined ? undefined : mediaType(codec!.contentType, inherited['content-type']),
      },
      definition.settings?.headers,
      fillHeaders(definition.headers, params),
      overrides?.headers,
    ].reduce(mergeHeaders, inherited),
  )
  for (const [name, value] of headers) {
    // `Headers` would trim some of these silently, and quote the others, credentials included, in its error.
    if (NOT_HEADER_TEXT.test(value))
      throw new TypeError(`header "${name}" has a line break or is not Latin-1`)
  }

  return {
    ...settings.init,
    method: definition.method,
    headers,
    body: body === undefined ? undefined : await codec!.encode(body, settings),
    duplex: 'half',
  } as RequestInit
}
