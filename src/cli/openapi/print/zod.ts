import type { Conversions } from '../model/conversions.ts'
import { NULL, union } from '../model/shape.ts'
import type { Shape } from '../model/shape.ts'
import { list, literal } from '../../../testing/source-text.ts'
import { membersOf, renaming, taggedOptionIn } from './composites.ts'
import { exampleTable } from './examples.ts'
import type { Examples } from './examples.ts'
import { formatAsMetadata, PROTO } from './library.ts'
import type { Library } from './library.ts'
import { DESCRIBED, ENCODING_HELPERS, SCHEMA_HELPERS } from './zod-helpers.ts'

const FORMATS = new Map<unknown, string>([
  ['date', 'z.iso.date()'],
  ['date-time', 'z.iso.datetime({ offset: true, local: true })'],
  ['email', 'z.email({ pattern: z.regexes.unicodeEmail })'],
  ['ipv4', 'z.ipv4()'],
  ['ipv6', 'z.ipv6()'],
  ['uri', 'url()'],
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

type Printing = Conversions & { examples: Examples }

function objectSchema(object: Shape & { kind: 'object' }, conversions: Printing): string {
  const { fields, rest } = object
  const inner = (part: Shape): string => printZod(part, conversions)
  if (fields.length === 0 && rest?.kind !== 'never')
    return `z.record(z.string(), ${rest ? inner(rest) : 'z.unknown()'})`
  const members = membersOf(object, ({ name, shape, required, notes }) =>
    name === PROTO
      ? 'z.unknown().overwrite(() => undefined).optional()'
      : conversions.examples.described(inner(shape), notes?.examples, name) + (required ? '' : '.optional()'),
  )
  if (!rest) return `object(${members})`
  if (rest.kind === 'never') return `z.strictObject(${members})`
  return rest.kind === 'unknown' ? `z.looseObject(${members})` : `objectWithRest(${members}, ${inner(rest)})`
}

function unionSchema(shape: Shape & { kind: 'union' }, conversions: Printing): string {
  const { parts, tag } = shape
  if (parts.includes(NULL))
    return `${printZod(union(parts.filter((part) => part !== NULL)), conversions)}.nullable()`
  const options = list(
    '[',
    parts.map((part) => printZod(part, conversions)),
  )
  if (tag) return `${tag.mayLack ? 'oneOfAny' : 'oneOf'}(${literal(tag.name)}, ${options})`
  const at = taggedOptionIn(shape)
  return at === undefined ? `z.union(${options})` : `objectOr(${at}, ${options})`
}

function printZod(shape: Shape, conversions: Printing): string {
  const conversion = conversions.of(shape)
  if (conversion === 'date') return 'dateTime()'
  if (conversion === 'bigintText') return 'int64Text()'
  if (conversion === 'bigint') return `int64(${bigintBounds(shape as Shape & { kind: 'number' })})`
  const schema = plainSchema(shape, conversions)
  const renamed = renaming(shape, schema)
  return conversion ? `wideNumber(${schema})` : renamed ? `renamed(${renamed})` : schema
}

function plainSchema(shape: Shape, conversions: Printing): string {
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
      const metadata = formatAsMetadata(shape)
      const described = metadata ? `.meta(${metadata})` : ''
      return (FORMATS.get(shape.format) ?? 'z.string()') + lengths(shape) + regex + described + blank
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
      return unionSchema(shape, conversions)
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

export function zod(conversions: Conversions): Library {
  let keepsOrder = false
  const examples = exampleTable()
  return {
    needsObjects: true,
    schemasHead(blocks) {
      const helpers = Object.entries(SCHEMA_HELPERS).flatMap(([name, code]) => {
        const call = new RegExp(`[^.\\w]${name}\\(([{z)'\\d]|onWire)`)
        return blocks.some((block) => call.test(block)) ? [code] : []
      })
      return ["import * as z from 'zod'\n", ...helpers, ...(examples.isEmpty() ? [] : [DESCRIBED])]
    },
    schemaOf: (shape) => printZod(shape, { ...conversions, examples }),
    examples,
    typeOf: (name) => `z.infer<typeof ${name}>`,
    recursive: (name, schema, converts) => ({
      type: `z.ZodType<${name}${converts ? '' : `, ${name}`}>`,
      value: `z.lazy((): z.ZodType => ${schema})`,
    }),
    requestsHead: () => (keepsOrder ? ["import type * as z from 'zod'\n", ENCODING_HELPERS] : []),
    encoded(schema, onlyRenames) {
      keepsOrder ||= onlyRenames
      return `${onlyRenames ? 'converted' : 'encoded'}(${schema})`
    },
    optional: (name) => `${name}.optional()`,
  }
}
