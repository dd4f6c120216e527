// What a schema allows, in the few terms that a TypeScript type, Zod and Valibot all can say.
import { isObject, listOf } from '../read/json.ts'

export type Literal = string | number | boolean | null

export interface Notes {
  text?: string | undefined
  deprecated?: boolean
  default?: unknown
  examples?: unknown[]
}

export function notesOf(source: unknown): Notes {
  if (!isObject(source)) return {}
  const text = [source.summary, source.description ?? source.title].filter(
    (part) => typeof part === 'string' && part.trim(),
  )
  return {
    text: [...new Set(text.map((part) => part.trim()))].join('\n\n'),
    deprecated: source.deprecated === true,
    default: source.default,
    examples: [...(source.example === undefined ? [] : [source.example]), ...listOf(source.examples)],
  }
}

export interface Field {
  name: string
  shape: Shape
  required: boolean
  notes?: Notes
}

/** A shape with a name, which the output exports. */
export interface Declaration {
  name: string
  shape: Shape
  notes?: Notes | undefined
}

/** With --keys camel: the wire's name for each of the app's, where the two differ. */
export type Names = Map<string, string>

/** The field that chooses a union's option. */
export interface Choice {
  name: string
  /** For each option, the values that choose it. */
  values: (Literal | undefined)[][]
  /** Several options may lack the field. A value without it has to try them all. */
  mayLack: boolean
}

export type Shape =
  | { kind: 'unknown' | 'never' | 'boolean' | 'file' }
  | { kind: 'string'; format?: unknown; pattern?: RegExp | undefined; min?: unknown; max?: unknown }
  | { kind: 'number'; integer?: 'safe' | 'any' | undefined; bounds?: [check: string, limit: number][] }
  | { kind: 'literal'; values: Literal[] }
  | { kind: 'array'; item: Shape; min?: unknown; max?: unknown }
  | { kind: 'tuple'; items: Shape[]; required: number; rest: Shape }
  /** `rest` is the shape of other fields, if the spec gives one. */
  | { kind: 'object'; fields: Field[]; rest?: Shape | undefined; names?: Names }
  | { kind: 'union'; parts: Shape[]; tag?: Choice; names?: Names }
  | { kind: 'intersection'; parts: Shape[] }
  | { kind: 'reference'; to: Declaration }

export const UNKNOWN: Shape = { kind: 'unknown' }
export const NEVER: Shape = { kind: 'never' }
export const STRING: Shape = { kind: 'string' }
export const NULL: Shape = { kind: 'literal', values: [null] }

export const isAnyObject = (shape: Shape): boolean =>
  shape.kind === 'object' && shape.fields.length === 0 && !shape.rest

export function union(options: Shape[]): Shape {
  const flat = options.flatMap((part) =>
    part.kind === 'union' && !part.tag && !part.names ? part.parts : [part],
  )
  const parts = [...new Set(flat)].filter(({ kind }) => kind !== 'never')
  if (parts.some(({ kind }) => kind === 'unknown')) return UNKNOWN
  return parts.length > 1 ? { kind: 'union', parts } : (parts[0] ?? NEVER)
}

export function intersection(all: Shape[]): Shape {
  const known = all
    .flatMap((part) => (part.kind === 'intersection' ? part.parts : [part]))
    .filter(({ kind }) => kind !== 'unknown')
  // Beside anything else, "some object" adds only an index signature that would hide misspelt fields.
  const telling = known.filter((part) => !isAnyObject(part))
  const parts = telling.length > 0 ? telling : known.slice(0, 1)
  return parts.length > 1 ? { kind: 'intersection', parts } : (parts[0] ?? UNKNOWN)
}

export function childrenOf(shape: Shape): Shape[] {
  if ('parts' in shape) return shape.parts
  if (shape.kind === 'array') return [shape.item]
  if (shape.kind === 'tuple') return [...shape.items, shape.rest]
  return shape.kind === 'object' ? [...shape.fields.map((field) => field.shape), shape.rest ?? UNKNOWN] : []
}

/** A copy, with each child as `change` gives it. */
export function withChildren<Whole extends Shape>(whole: Whole, change: (child: Shape) => Shape): Whole {
  const shape: Shape = whole
  if ('parts' in shape) return { ...whole, parts: shape.parts.map(change) }
  if (shape.kind === 'array') return { ...whole, item: change(shape.item) }
  if (shape.kind === 'tuple') return { ...whole, items: shape.items.map(change), rest: change(shape.rest) }
  if (shape.kind !== 'object') return whole
  const fields = shape.fields.map((field) => ({ ...field, shape: change(field.shape) }))
  return { ...whole, fields, rest: shape.rest && change(shape.rest) }
}

export function referencesIn(shape: Shape): Declaration[] {
  return shape.kind === 'reference' ? [shape.to] : childrenOf(shape).flatMap(referencesIn)
}

export const behind = (shape: Shape): Shape => (shape.kind === 'reference' ? behind(shape.to.shape) : shape)

/** The shapes that a value may have at its top, through references, unions and intersections. */
export function alternatives(shape: Shape, seen = new Set<Shape>()): Shape[] {
  if (seen.has(shape)) return []
  seen.add(shape)
  if (shape.kind === 'reference') return alternatives(shape.to.shape, seen)
  return 'parts' in shape ? shape.parts.flatMap((part) => alternatives(part, seen)) : [shape]
}

export const mayBe = (shape: Shape, ...kinds: Shape['kind'][]): boolean =>
  alternatives(shape).some(({ kind }) => kinds.includes(kind))
