import type { Shape } from '../model/shape.ts'
import { NULL, union } from '../model/shape.ts'
import { comment, key, list, literal } from './text.ts'

export const OBJECT_HELPER = `/** As \`z.object\`, but it keeps the fields that the spec does not list. */
function object<Fields extends z.ZodRawShape>(fields: Fields): z.ZodObject<Fields> {
  return z.looseObject(fields) as unknown as z.ZodObject<Fields>
}
`

const FORMATS = new Map<unknown, string>([
  ['date', 'z.iso.date()'],
  ['date-time', 'z.iso.datetime({ offset: true })'],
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

function objectSchema({ fields, rest }: Shape & { kind: 'object' }): string {
  if (fields.length === 0 && rest?.kind !== 'never')
    return `z.record(z.string(), ${rest ? printZod(rest) : 'z.unknown()'})`
  const members = list(
    '{',
    fields.map(
      ({ name, shape, required, notes }) =>
        `${comment(notes)}${key(name)}: ${printZod(shape)}${required ? '' : '.optional()'}`,
    ),
  )
  if (!rest) return `object(${members})`
  if (rest.kind === 'never') return `z.strictObject(${members})`
  return rest.kind === 'unknown'
    ? `z.looseObject(${members})`
    : `z.object(${members}).catchall(${printZod(rest)})`
}

export function printZod(shape: Shape): string {
  switch (shape.kind) {
    case 'file':
      return 'z.instanceof(Blob)'
    case 'string': {
      const { pattern } = shape
      const regex = pattern
        ? `.regex(new RegExp(${literal(pattern.source)}${pattern.unicode ? ", 'u'" : ''}))`
        : ''
      return (FORMATS.get(shape.format) ?? 'z.string()') + lengths(shape) + regex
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
        return `${printZod(union(shape.parts.filter((part) => part !== NULL)))}.nullable()`
      return `z.union(${list('[', shape.parts.map(printZod))})`
    case 'intersection':
      return shape.parts.map(printZod).reduce((all, part) => `${all}.and(${part})`)
    case 'array':
      return `z.array(${printZod(shape.item)})${lengths(shape)}`
    case 'tuple': {
      const items = list(
        '[',
        shape.items.map((item, index) => printZod(item) + (index < shape.required ? '' : '.optional()')),
      )
      return `z.tuple(${items}${shape.rest.kind === 'never' ? '' : `, ${printZod(shape.rest)}`})`
    }
    case 'object':
      return objectSchema(shape)
    case 'reference':
      return shape.to.name
    default:
      return `z.${shape.kind}()`
  }
}
