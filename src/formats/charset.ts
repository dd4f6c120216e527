const MARKS: Record<string, string | undefined> = {
  '255,254': 'utf-16',
  '254,255': 'utf-16be',
  '239,187': 'utf-8',
}

/**
 * Decodes a body: a byte-order mark wins, then the declared charset, then UTF-8. For JSON, bytes
 * that fit no reading throw and never become replacement characters.
 */
export function decodeText(bytes: Uint8Array, headers: Headers, isJson?: boolean): string {
  const read = (label?: string): string => new TextDecoder(label, { fatal: isJson }).decode(bytes)
  let label =
    MARKS[`${bytes[0]},${bytes[1]}`] ?? headers.get('content-type')?.match(/charset="?([\w-]+)/i)?.[1]
  // An unknown label is only a wrong content type, which is no error.
  try {
    if (label && new TextDecoder(label).encoding === 'windows-1252' && isJson) {
      // Many servers label UTF-8 JSON as Latin-1. Real Latin-1 is almost never valid UTF-8.
      return read()
    }
  } catch (error) {
    if (error instanceof RangeError) label = undefined
  }
  return read(label)
}
