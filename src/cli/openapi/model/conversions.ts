// With --dates, --int64 bigint and --keys camel, some values differ from their form on the wire.
import { camelKey } from '../../../testing/camel-key.ts'
import { childrenOf } from './shape.ts'
import type { Shape } from './shape.ts'

export interface ConversionFlags {
  dates?: boolean | undefined
  bigints?: boolean | undefined
  allowBlank?: boolean | undefined
  camelKeys?: boolean | undefined
}

export type Conversion = 'date' | 'bigint' | 'bigintText' | 'wideNumber'

export type Conversions = ReturnType<typeof conversions>

export function conversions({ dates, bigints, allowBlank, camelKeys }: ConversionFlags) {
  function of(shape: Shape): Conversion | undefined {
    if (shape.kind === 'string' && shape.format === 'date-time') return dates ? 'date' : undefined
    if (!bigints) return undefined
    if (shape.kind === 'string') return /^u?int64$/.test(`${shape.format}`) ? 'bigintText' : undefined
    // The parser gives a bigint for any long run of digits, even where a float was meant.
    return shape.kind === 'number' && shape.integer !== 'safe'
      ? shape.integer
        ? 'bigint'
        : 'wideNumber'
      : undefined
  }

  /** Whether a value of this shape may hold a converted one, at any depth. */
  function reaches(shape: Shape, wanted: (conversion: Conversion | 'keys') => boolean = () => true): boolean {
    const found = new Set(dates || bigints || camelKeys ? [shape] : [])
    for (const one of found) {
      const isRenamed =
        camelKeys && one.kind === 'object' && one.fields.some(({ name }) => camelKey(name) !== name)
      const conversion = isRenamed ? 'keys' : of(one)
      if (conversion && wanted(conversion)) return true
      for (const child of one.kind === 'reference' ? [one.to.shape] : childrenOf(one)) found.add(child)
    }
    return false
  }

  return { of, reaches, allowBlank, camelKeys }
}
