import type { AnyRequest } from '../request/definition.ts'
import type { ReplyOf } from '../request/reply-types.ts'
import { followLinks } from './page.ts'
import type { NextPage } from './page.ts'

/**
 * For `pages`: follows the URL that each reply gives, within the same origin, until that is `null`, `undefined`
 * or empty.
 *
 * @example pages(api, new ListUsers(), byUrl((reply) => reply.next))
 */
export function byUrl<R extends AnyRequest>(
  urlOf: (reply: NoInfer<ReplyOf<R>>) => string | URL | null | undefined,
): NextPage<R> {
  if (typeof urlOf !== 'function') throw new TypeError('byUrl: pass a function that gives the URL in a reply')
  return followLinks((reply) => `${urlOf(reply) ?? ''}` || undefined)
}
