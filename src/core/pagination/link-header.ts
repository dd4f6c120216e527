import { parametersOf } from '../formats/header-parameters.ts'

/** A target, and its parameters up to the next comma that is outside quotes. */
const LINK = /<([^<>]*)>((?:"(?:[^"\\]|\\.)*"|[^,<])*)/g

/** The target of the `next` relation in a `Link` header (RFC 8288), as written. */
export function nextLink(header: string, base: string): string | undefined {
  const links = Array.from(header.matchAll(LINK), ([, target, rest]) => ({
    target,
    parameters: parametersOf(rest!),
  }))
  return links.find(({ parameters }) => {
    const anchor = parameters.get('anchor')
    // With an anchor, the link belongs to another resource.
    const isOurs = !anchor || (URL.canParse(anchor, base) && new URL(anchor, base).href === base)
    return isOurs && parameters.get('rel')?.toLowerCase().split(/\s+/).includes('next')
  })?.target
}
