const MARKS: Record<string, string | undefined> = {
  '255,254': 'utf-16',
  '254,255': 'utf-16be',
  '239,187': 'utf-8',
}

// Shared, because making a decoder takes longer than reading a small reply.
let strictUtf8: TextDecoder

/**
 * Decodes a body: a byte-order mark wins, then the declared charset, then UTF-8. For JSON, bytes
 * that fit no reading throw and never become replacement characters.
 */
export function decodeText(bytes: Uint8Array, headers: Headers, isJson?: boolean): string {
  const label =
    MARKS[`${bytes[0]},${bytes[1]}`] ?? headers.get('content-type')?.split(/charset="?(?!utf-8)([\w-]+)/i)[1]
  strictUtf8 ??= new TextDecoder('utf-8', { fatal: true })
  let encoding
  try {
    encoding = label && new TextDecoder(label).encoding
    // Many servers label UTF-8 JSON as Latin-1. Real Latin-1 is almost never valid UTF-8.
    if (!encoding || (isJson && encoding === 'windows-1252')) return strictUtf8.decode(bytes)
  } catch {
    // Not UTF-8, or an unknown label. That is only a wrong content type, which is no error.
  }
  return new TextDecoder(encoding, { fatal: isJson }).decode(bytes)
}
