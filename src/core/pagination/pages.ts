import type { Admitted } from '../request/admitted.ts'
import type { CallSettings, Client, RequestClass } from '../request/contract.ts'
import type { AnyRequest } from '../request/definition.ts'
import type { ReplyOf, ReportedError } from '../request/reply-types.ts'
import { fetchPage, pageAfter, pageKey, REPEATED } from './page.ts'
import type { NextPage, Page } from './page.ts'

/**
 * The reply of each page, fetched only when it is asked for. Every loop starts at the first page.
 *
 * @example for await (const users of pages(api, new ListUsers(), byLink())) show(users)
 */
export function pages<C extends RequestClass, Errors, State, R extends AnyRequest>(
  api: Client<C, Errors, State>,
  first: Admitted<R, C>,
  next: NoInfer<NextPage<R>>,
  settings?: CallSettings<NoInfer<State>, NoInfer<ReportedError<Errors>>>,
): AsyncIterable<ReplyOf<R>> {
  if (typeof next !== 'function')
    throw new TypeError('pages: next must be byLink(), byUrl(…), byCursor(…) or a function')
  return {
    async *[Symbol.asyncIterator]() {
      const fetched = new Set<string>()
      for (let page: Page | undefined = { request: first as AnyRequest }; page;) {
        const key = pageKey(page)
        if (fetched.has(key)) page.refusal ??= REPEATED
        const { reply, url, link } = await fetchPage(api, page, next, settings)
        fetched.add(key).add(url)
        yield reply as ReplyOf<R>
        page = pageAfter(page, reply, link, next)
      }
    },
  }
}
