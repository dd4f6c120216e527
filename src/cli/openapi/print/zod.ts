import type { Conversions } from '../model/conversions.ts'
import { NULL, union } from '../model/shape.ts'
import type { Shape } from '../model/shape.ts'
import { key, list, literal } from '../../../testing/source-text.ts'
import { comment, jsonValue } from './text.ts'

const FORMATS = new Map<unknown, string>([
  ['date', 'z.iso.date()'],
  ['date-time', 'z.iso.datetime({ offset: true, local: true })'],
  ['email', 'z.email({ pattern: z.regexes.unicodeEmail })'],
  ['ipv4', 'z.ipv4()'],
  ['ipv6', 'z.ipv6()'],
  ['uri', 'z.url()'],
  ['uuid', 'z.guid()'],
])

function lengths({ min, max }: { min?: unknown; max?: unknown }): string {
  return (
    (Number.isInteger(min) && min !== 0 ? `.min(${min})` : '') + (Number.isInteger(max) ? `.max(${max})` : '')
  )
}

/** Limits are whole here, because a bigint cannot be compared with anything else. */
function bigintBounds({ bounds = [] }: Shape & { kind: 'number' }): string {
  const checks = bounds
    .filter(([, limit]) => Number.isSafeInteger(limit))
    .map(([check, limit]) => `.${check}(${limit}n)`)
  return `z.bigint()${checks.join('')}`
}

const MAX_EXAMPLE_LENGTH = 10_000

/** The call that hands a spec's examples to generated mocks, or nothing. */
export function withExamples(examples: unknown[] = []): string {
  const kept = examples.filter((example) => JSON.stringify(example)?.length <= MAX_EXAMPLE_LENGTH).slice(0, 2)
  return kept.length > 0 ? `.meta({ examples: ${jsonValue(kept)} })` : ''
}

function objectSchema({ fields, rest }: Shape & { kind: 'object' }, conversions: Conversions): string {
  const inner = (part: Shape): string => printZod(part, conversions)
  if (fields.length === 0 && rest?.kind !== 'never')
    return `z.record(z.string(), ${rest ? inner(rest) : 'z.unknown()'})`
  const members = list(
    '{',
    fields.map(
      ({ name, shape, required, notes }) =>
        `${comment(notes)}${key(name)}: ${inner(shape)}${withExamples(notes?.examples)}${required ? '' : '.optional()'}`,
    ),
  )
  if (!rest) return `object(${members})`
  if (rest.kind === 'never') return `z.strictObject(${members})`
  return rest.kind === 'unknown' ? `z.looseObject(${members})` : `objectWithRest(${members}, ${inner(rest)})`
}

export function printZod(given: Shape, conversions: Conversions): string {
  const shape = conversions.flatten(given)
  const conversion = conversions.of(shape)
  if (conversion === 'date') return 'dateTime()'
  if (conversion === 'bigintText') return 'int64Text()'
  if (conversion === 'bigint') return `int64(${bigintBounds(shape as Shape & { kind: 'number' })})`
  const schema = plainSchema(shape, conversions)
  return conversion ? `wideNumber(${schema})` : schema
}

function plainSchema(shape: Shape, conversions: Conversions): string {
  const inner = (part: Shape): string => printZod(part, conversions)
  switch (shape.kind) {
    case 'file':
      return 'z.instanceof(Blob)'
    case 'string': {
      const { pattern } = shape
      const regex = pattern
        ? `.regex(new RegExp(${literal(pattern.source)}${pattern.flags && `, '${pattern.flags}'`}))`
        : ''
      const takesBlank = conversions.allowBlank && !shape.min && (pattern ?? FORMATS.has(shape.format))
      const blank = takesBlank ? ".or(z.literal(''))" : ''
      return (FORMATS.get(shape.format) ?? 'z.string()') + lengths(shape) + regex + blank
    }
    case 'number': {
      // `z.int()` refuses what lies past 2^53, which a 64-bit field may hold.
      const base =
        shape.integer === 'safe' ? 'z.int()' : shape.integer ? 'z.number().multipleOf(1)' : 'z.number()'
      return base + (shape.bounds ?? []).map(([check, limit]) => `.${check}(${limit})`).join('')
    }
    case 'literal': {
      const values = shape.values.map(literal)
      if (values.length === 1) return values[0] === 'null' ? 'z.null()' : `z.literal(${values[0]})`
      const isEnum = shape.values.every(
        (value) => typeof value === 'string' && value !== '__proto__' && Number.isNaN(Number(value)),
      )
      return `z.${isEnum ? 'enum' : 'literal'}(${list('[', values)})`
    }
    case 'union':
      if (shape.parts.includes(NULL))
        return `${inner(union(shape.parts.filter((part) => part !== NULL)))}.nullable()`
      return `z.union(${list('[', shape.parts.map(inner))})`
    case 'intersection':
      return shape.parts.map(inner).reduce((all, part) => `${all}.and(${part})`)
    case 'array':
      return `z.array(${inner(shape.item)})${lengths(shape)}`
    case 'tuple': {
      const items = list(
        '[',
        shape.items.map((item, index) => inner(item) + (index < shape.required ? '' : '.optional()')),
      )
      return `z.tuple(${items}${shape.rest.kind === 'never' ? '' : `, ${inner(shape.rest)}`})`
    }
    case 'object':
      return objectSchema(shape, conversions)
    case 'reference':
      return shape.to.name
    default:
      return `z.${shape.kind}()`
  }
}
