import type { Shape } from '../model/shape.ts'
import { union } from '../model/shape.ts'
import { comment, fitsOneLine, indent, key, list, literal } from './text.ts'

function either(options: string[]): string {
  const distinct = [...new Set(options)]
  const inline = distinct.join(' | ')
  const isNullable = distinct.length === 2 && distinct[1] === 'null'
  return fitsOneLine(inline) || distinct.length === 1 || isNullable
    ? inline
    : `\n${indent(distinct.map((option) => `| ${option.replaceAll('\n', '\n  ')}`).join('\n'))}`
}

function optionsOf(shape: Shape): string[] {
  if (shape.kind === 'literal') return shape.values.map(literal)
  return shape.kind === 'union' ? shape.parts.flatMap(optionsOf) : [printType(shape)]
}

/** A type that can stand before `[]`, `?` or `&`. */
function operand(shape: Shape): string {
  const isCompound =
    'parts' in shape ||
    (shape.kind === 'literal' && (shape.values.length > 1 || `${shape.values[0]}`[0] === '-'))
  return isCompound ? `(${printType(shape)})` : printType(shape)
}

/** `head`, and then a type that may start on the next line. */
export const after = (head: string, type: string): string =>
  type.startsWith('\n') ? head + type : `${head} ${type}`

function objectType({ fields, rest }: Shape & { kind: 'object' }): string {
  const members = fields.map(
    ({ name, shape, required, notes }) =>
      comment(notes) + after(`${key(name)}${required ? '' : '?'}:`, printType(shape)),
  )
  if (fields.length === 0) return `{ ${after('[key: string]:', rest ? printType(rest) : 'unknown')} }`
  if (rest && rest.kind !== 'never') {
    // TypeScript wants every field to fit the index signature. Repeating nested types there would double them at each level.
    const all = union([rest, ...fields.map(({ shape }) => shape)])
    const isFlat = fields.every(
      ({ shape }) => !['object', 'array', 'tuple', 'union', 'intersection'].includes(shape.kind),
    )
    const options =
      isFlat && all.kind !== 'unknown'
        ? [...optionsOf(all), ...(fields.every((field) => field.required) ? [] : ['undefined'])]
        : ['unknown']
    members.push(after('[key: string]:', either(options)))
  }
  return list('{', members, ';')
}

export function printType(shape: Shape): string {
  switch (shape.kind) {
    case 'file':
      return 'Blob'
    case 'literal':
    case 'union':
      return either(optionsOf(shape))
    case 'intersection':
      return shape.parts.map(operand).join(' & ')
    case 'array':
      return `${operand(shape.item)}[]`
    case 'tuple': {
      const items = shape.items.map((item, index) => operand(item) + (index < shape.required ? '' : '?'))
      return list('[', shape.rest.kind === 'never' ? items : [...items, `...${operand(shape.rest)}[]`])
    }
    case 'object':
      return objectType(shape)
    case 'reference':
      return shape.to.name
    default:
      return shape.kind
  }
}
