import { headerOf } from '../header-of.ts'
import { nextLink } from './link-header.ts'
import { followLinks } from './page.ts'

/** For `pages`: follows the `next` relation of the `Link` header, within the same origin. */
export function byLink(): () => undefined {
  return followLinks((_, headers, base) => nextLink(headerOf(headers, 'link') ?? '', base))
}
