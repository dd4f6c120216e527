import type { DataTag } from '@tanstack/query-core'
import { senderOf } from '../../core/client/client.ts'
import { classOf } from '../../core/request/api-request.ts'
import type { Client, RequestClass, RequestOf, Settings } from '../../core/request/contract.ts'
import type { AnyRequest } from '../../core/request/definition.ts'
import { fingerprint } from '../../core/request/fingerprint.ts'
import { identityOf } from '../../core/request/identity.ts'
import type { ErrorOf, ReplyOf } from '../../core/request/reply-types.ts'

/** TanStack Query takes `undefined` for a missing result, so an empty reply is `null`. */
export type Cached<Reply> = Reply extends undefined ? null : Reply

function apiId(layers: (Settings<any> | undefined)[]): string {
  const id = layers.findLast((layer) => layer?.id !== undefined)?.id
  // As written and not resolved, so that a server and the page that it renders agree.
  const baseUrl = layers.findLast((layer) => layer?.baseUrl !== undefined)?.baseUrl ?? '/'
  if (id === undefined && typeof baseUrl === 'function') {
    throw new TypeError('baseUrl is a resolver, so cache keys need the id setting to name this API')
  }
  return id ?? `${baseUrl}`
}

/**
 * The key of a request, tagged with its reply's type, or the prefix of all the keys of a class or an API.
 *
 * @example queryClient.invalidateQueries({ queryKey: queryKey(api, GetUser) })
 */
export function queryKey<Api extends Client<any, any>, R extends RequestOf<Api>>(
  api: Api,
  request: R,
  settings?: Pick<Settings, 'id' | 'baseUrl'>,
): DataTag<readonly string[], Cached<ReplyOf<R>>, ErrorOf<R, Api>>
export function queryKey<Api extends Client<any, any>>(
  api: Api,
  subject?: Api['requests'][number] | RequestOf<Api>,
  settings?: Pick<Settings, 'id' | 'baseUrl'>,
): readonly string[]
export function queryKey<Api extends Client<any, any>>(
  api: Api,
  subject?: Api['requests'][number] | RequestOf<Api>,
  settings?: Pick<Settings, 'id' | 'baseUrl'>,
): readonly string[] {
  const inherited = senderOf(api).settings
  if (!subject) return [apiId([inherited, settings])]
  const request = typeof subject === 'function' ? undefined : (subject as AnyRequest)
  const definition = request ? classOf(request) : (subject as RequestClass)
  const prefix = [apiId([inherited, definition.settings, settings]), identityOf(definition)]
  // The input is text, because TanStack Query matches an object against every object that contains it.
  return request ? [...prefix, fingerprint(request.input)] : prefix
}
