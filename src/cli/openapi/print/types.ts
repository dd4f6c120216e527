import type { Conversions } from '../model/conversions.ts'
import { appName } from '../model/keys.ts'
import { behind, union } from '../model/shape.ts'
import type { Shape } from '../model/shape.ts'
import { fitsOneLine, indent, key, list, literal } from '../../../testing/source-text.ts'
import { comment } from './text.ts'

function either(options: string[]): string {
  const distinct = [...new Set(options)].filter((option) => option !== 'never' || options.length === 1)
  const inline = distinct.join(' | ')
  const isNullable = distinct.slice(1).every((option) => option === 'null' || option === 'undefined')
  return fitsOneLine(inline) || isNullable
    ? inline
    : `\n${indent(distinct.map((option) => `| ${option.replaceAll('\n', '\n  ')}`).join('\n'))}`
}

/** Without the parts that only repeat another under a second name. */
function distinctOf(parts: Shape[], conversions?: Conversions): Shape[] {
  const keys = parts
    .map(behind)
    .map((part) => (/^(string|number|boolean)$/.test(part.kind) ? printType(part, conversions) : part))
  return parts.filter((_, index) => keys.indexOf(keys[index]!) === index)
}

function optionsOf(shape: Shape, conversions?: Conversions): string[] {
  if (shape.kind === 'literal') return shape.values.map(literal)
  if (shape.kind !== 'union') return [printType(shape, conversions)]
  // Beside `string`, a literal adds nothing, and linters say so.
  const options = distinctOf(shape.parts, conversions).flatMap((part) => optionsOf(part, conversions))
  const kindOf = (option: string): string =>
    /^'.*'$/.test(option)
      ? 'string'
      : /^-?\d[\d.e+-]*$/.test(option)
        ? 'number'
        : /^(true|false)$/.test(option)
          ? 'boolean'
          : ''
  return options.filter((option) => !options.includes(kindOf(option)))
}

/** A type that can stand before `[]`, `?` or `&`. */
function operand(shape: Shape, conversions?: Conversions): string {
  const isCompound =
    'parts' in shape ||
    (shape.kind === 'literal' && (shape.values.length > 1 || `${shape.values[0]}`[0] === '-'))
  return isCompound ? `(${printType(shape, conversions)})` : printType(shape, conversions)
}

/** `head`, and then a type that may start on the next line. */
export const after = (head: string, type: string): string =>
  type.startsWith('\n') ? head + type : `${head} ${type}`

function objectType({ fields, rest, names }: Shape & { kind: 'object' }, conversions?: Conversions): string {
  const members = fields.map(
    ({ name, shape, required, notes }) =>
      comment(notes) +
      after(
        `${key(appName(names, name))}${required ? '' : '?'}:`,
        required || shape.kind === 'unknown'
          ? printType(shape, conversions)
          : either([...optionsOf(shape, conversions), 'undefined']),
      ),
  )
  if (fields.length === 0)
    return `{ ${after('[key: string]:', rest ? printType(rest, conversions) : 'unknown')} }`
  if (rest && rest.kind !== 'never') {
    // TypeScript wants every field to fit the index signature. Repeating nested types there would double them at each level.
    const all = union([rest, ...fields.map(({ shape }) => shape)])
    const isFlat = fields.every(
      ({ shape }) => !['object', 'array', 'tuple', 'union', 'intersection'].includes(shape.kind),
    )
    const options =
      isFlat && all.kind !== 'unknown'
        ? [...optionsOf(all, conversions), ...(fields.every((field) => field.required) ? [] : ['undefined'])]
        : ['unknown']
    members.push(after('[key: string]:', either(options)))
  }
  return list('{', members, ';')
}

const CONVERTED = { date: 'globalThis.Date', bigint: 'bigint', bigintText: 'bigint', wideNumber: 'number' }

export function printType(shape: Shape, conversions?: Conversions): string {
  const conversion = conversions?.of(shape)
  if (conversion) return CONVERTED[conversion]
  const inner = (part: Shape): string => operand(part, conversions)
  switch (shape.kind) {
    case 'file':
      return 'Blob'
    case 'literal':
    case 'union':
      return either(optionsOf(shape, conversions))
    case 'intersection':
      return distinctOf(shape.parts, conversions).map(inner).join(' & ')
    case 'array':
      return `${inner(shape.item)}[]`
    case 'tuple': {
      const items = shape.items.map((item, index) => inner(item) + (index < shape.required ? '' : '?'))
      return list('[', shape.rest.kind === 'never' ? items : [...items, `...${inner(shape.rest)}[]`])
    }
    case 'object':
      return objectType(shape, conversions)
    case 'reference':
      return shape.to.name
    default:
      return shape.kind
  }
}
