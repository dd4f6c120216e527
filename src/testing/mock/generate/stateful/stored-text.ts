// JSON that also holds a bigint and a Date, since records may.

const TAG = '~request-group'

export function toText(value: unknown): string {
  return JSON.stringify(value, function tagged(this: any, key, written) {
    const own = this[key]
    if (typeof own === 'bigint') return { [TAG]: 'bigint', text: `${own}` }
    return own instanceof Date ? { [TAG]: 'date', text: written } : written
  })
}

export function fromText(text: string): any {
  return JSON.parse(text, (_, value) => {
    if (value?.[TAG] === 'bigint') return BigInt(value.text)
    return value?.[TAG] === 'date' ? new Date(value.text) : value
  })
}
