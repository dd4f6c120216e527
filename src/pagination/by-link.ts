import { FOLLOW_LINK } from './page.ts'

/** For `pages`: follows the `next` relation of the `Link` header, within the same origin. */
export function byLink(): () => undefined {
  return FOLLOW_LINK
}
