export const EXACT_JSON_FILE = `// JSON that keeps every digit of a 64-bit integer. While it passes through \`JSON\`, such a number is marked text.

const newMark = (): string => \`bigint\${String(Math.random())}:\`

export function parseJson(text: string): unknown {
  if (!/\\d{16}/.test(text)) return JSON.parse(text)
  const mark = newMark()
  const marked = text.replace(/"[^"\\\\]*(?:\\\\.[^"\\\\]*)*"|-?\\d[\\d.eE+-]*/g, (token) =>
    /^-?[1-9]\\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? \`"\${mark}\${token}"\` : token,
  )
  return JSON.parse(marked, (_, value: unknown) =>
    typeof value === 'string' && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value,
  )
}

export function stringifyJson(value: unknown): string | undefined {
  const mark = newMark()
  const text = JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? mark + String(item) : item))
  // For a value such as \`undefined\`, there is no text.
  return text && text.replace(new RegExp(\`"\${mark}(-?\\\\d+)"\`, 'g'), '$1')
}
`
