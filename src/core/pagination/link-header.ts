/** A target, a parameter with its quoted or bare value, or the comma between two links. */
const TOKEN = /<([^<>]*)>|;\s*([^\s=;,]*)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;,]*)))?|,/g

/** The target of the `next` relation in a `Link` header (RFC 8288), as written. */
export function nextLink(header: string, base: string): string | undefined {
  const links: { target: string; parameters: Map<string, string> }[] = []
  for (const [, target, name, quoted, bare] of header.matchAll(TOKEN)) {
    if (target !== undefined) links.push({ target, parameters: new Map() })
    const parameters = links.at(-1)?.parameters
    // Only the first of a repeated parameter counts.
    if (name && !parameters?.has(name.toLowerCase())) {
      parameters?.set(name.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? bare?.trim() ?? '')
    }
  }

  return links.find(({ parameters }) => {
    const anchor = parameters.get('anchor')
    // With an anchor, the link belongs to another resource.
    const isOurs = !anchor || (URL.canParse(anchor, base) && new URL(anchor, base).href === base)
    return isOurs && parameters.get('rel')?.toLowerCase().split(/\s+/).includes('next')
  })?.target
}
