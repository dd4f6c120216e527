const PARAMETER = /(?:^|;)\s*([^\s=;]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g

/** The `; name=value` pairs of a header, by lower-case name. Of a repeated name, the first counts. */
export function parametersOf(header: string): Map<string, string> {
  const found = Array.from(header.matchAll(PARAMETER), ([, name, quoted, bare]): [string, string] => [
    name!.toLowerCase(),
    // Only these two escapes, because old servers send a Windows path with bare backslashes.
    quoted?.replace(/\\(["\\])/g, '$1') ?? bare!.trim(),
  ])
  return new Map(found.toReversed())
}
