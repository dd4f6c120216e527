// Turns what a program saw into data that can be compared.

/** Named fields only, so that a new field or another wording is no difference. */
function plainError(error: any): unknown {
  if (error.message.startsWith('own ')) return error.message
  const { name, kind, method, url, status, body, issues, cause } = error
  return {
    name,
    kind,
    method,
    url,
    status,
    body: plainOf(body),
    issues: plainOf(issues),
    cause: cause instanceof Error && cause.message.startsWith('own ') ? cause.message : undefined,
  }
}

export function plainOf(value: any): unknown {
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value === 'function') return '<function>'
  if (typeof value !== 'object' || value === null) return value
  if (value instanceof Error) return plainError(value)
  if (value instanceof Date) return `<Date ${value.toJSON()}>`
  if (value instanceof Headers) return Object.fromEntries(value)
  if (value instanceof Uint8Array) return `<bytes ${value.join(' ')}>`
  if (value instanceof Blob) return `<blob ${(value as File).name ?? ''} ${value.type} ${value.size}>`
  if (value instanceof Response) return { status: value.status, headers: plainOf(value.headers) }
  if (Array.isArray(value)) return Array.from(value, plainOf)
  // An issue, or an error as plain data.
  const isWorded = 'message' in value && ('kind' in value || 'path' in value)
  const entries = Object.entries(value).filter(([key]) => !(isWorded && key === 'message'))
  return Object.fromEntries(entries.map(([key, field]) => [key, plainOf(field)]))
}

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/

/**
 * Hides the values that a mock invents. What a program sends stays: texts with "sent" in them, and numbers from 9000 to
 * 9099. So do ids and totals, `null`, and today's date. A UUID is numbered as it first appears, which shows which
 * records are the same.
 */
export function shapeMaker(): (value: unknown) => unknown {
  const uuids = new Map<string, string>()
  function shapeOfText(text: string): string {
    if (UUID.test(text) && !uuids.has(text)) uuids.set(text, `<uuid ${uuids.size + 1}>`)
    if (text.startsWith(new Date().toJSON().slice(0, 10))) return '<today>'
    return uuids.get(text) ?? (/\bsent-/.test(text) ? text : '<text>')
  }
  return function shapeOf(value: unknown, key = ''): unknown {
    if (typeof value === 'string') return shapeOfText(value)
    if (typeof value === 'boolean') return '<boolean>'
    if (typeof value === 'number')
      return /^(id|total|page)$|Id$/.test(key) || (value >= 9000 && value < 9100) ? value : '<number>'
    if (typeof value !== 'object' || value === null) return value
    if (Array.isArray(value)) {
      const items = value.map((item) => shapeOf(item))
      return items.length > 0 && items.every((item) => item === '<text>') ? '<texts>' : items
    }
    const entries = Object.entries(value).toSorted(([one], [other]) => (one < other ? -1 : 1))
    return Object.fromEntries(entries.map(([name, field]) => [name, shapeOf(field, name)]))
  }
}
