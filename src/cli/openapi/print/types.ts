import type { Conversions } from '../model/conversions.ts'
import { union } from '../model/shape.ts'
import type { Shape } from '../model/shape.ts'
import { fitsOneLine, indent, key, list, literal } from '../../../testing/source-text.ts'
import { comment } from './text.ts'

function either(options: string[]): string {
  const distinct = [...new Set(options)]
  const inline = distinct.join(' | ')
  const isNullable = distinct.slice(1).every((option) => option === 'null' || option === 'undefined')
  return fitsOneLine(inline) || isNullable
    ? inline
    : `\n${indent(distinct.map((option) => `| ${option.replaceAll('\n', '\n  ')}`).join('\n'))}`
}

function optionsOf(shape: Shape, conversions?: Conversions): string[] {
  if (shape.kind === 'literal') return shape.values.map(literal)
  return shape.kind === 'union'
    ? shape.parts.flatMap((part) => optionsOf(part, conversions))
    : [printType(shape, conversions)]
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

function objectType({ fields, rest }: Shape & { kind: 'object' }, conversions?: Conversions): string {
  const members = fields.map(
    ({ name, shape, required, notes }) =>
      comment(notes) +
      after(
        `${key(name)}${required ? '' : '?'}:`,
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
      return shape.parts.map(inner).join(' & ')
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
