// Under `import --keys camel`, a schema's shape has the wire's names and an app has its own. This goes between the two.
import { validate } from '../../core/schema.ts'
import type { Schema } from '../../core/schema.ts'
import { isPlain } from '../../core/values/kinds.ts'
import type { Values } from '../../core/values/kinds.ts'
import { camelKey } from '../camel-key.ts'
import { shapeOf } from './shape.ts'
import type { Shape } from './shape.ts'

/** Whose names a key is to get. */
export type Side = 'wire' | 'app'

type Pair = Record<Side, string>

export const isEncoded = (schema: Schema | undefined): schema is Schema =>
  schema?.['~sending']?.kind === 'encoded'

const knownPairs = new WeakMap<object, Pair[]>()

/** Both names of each field that a shape lists. Names that would become one stay. */
export function pairsOf(shape: Shape): Pair[] {
  const { objects } = shape
  const only = objects.length === 1 ? objects[0] : undefined
  const known = only && knownPairs.get(only)
  if (known) return known
  const pairs = shape.names.map((wire) => ({ wire, app: camelKey(wire) }))
  const counts = new Map<string, number>()
  for (const { app } of pairs) counts.set(app, (counts.get(app) ?? 0) + 1)
  for (const pair of pairs) if (counts.get(pair.app)! > 1) pair.app = pair.wire
  if (only) knownPairs.set(only, pairs)
  return pairs
}

/** The first shape that lists a name decides. */
function pairFor(shapes: Shape[], name: string, from: Side): Pair | undefined {
  for (const shape of shapes) {
    const pair = pairsOf(shape).find((one) => one[from] === name)
    if (pair) return pair
  }
  return undefined
}

const other = (side: Side): Side => (side === 'wire' ? 'app' : 'wire')
const below = (shapes: Shape[], step: (shape: Shape) => Shape): Shape[] =>
  shapes.map(step).filter(({ facts }) => facts.length > 0)

/** Of each union, the branch that an object belongs to. An app may give too few fields to tell, so the others follow. */
function branchesOf(shapes: Shape[], value: Values, from: Side): Shape[] {
  const entries = Object.entries(value).map(([name, field]) => [
    from === 'wire' ? name : (pairFor(shapes, name, from)?.wire ?? name),
    field,
  ])
  const narrowed = shapes.map((shape) => shape.narrowedTo(Object.fromEntries(entries)))
  return from === 'wire' ? narrowed : [...new Set([...narrowed, ...shapes])]
}

function walk(
  shapes: Shape[],
  value: unknown,
  from: Side,
  isMoved: (pair: Pair, object: Values) => boolean,
): any {
  if (shapes.length === 0) return value
  if (Array.isArray(value))
    return value.map((item, index) =>
      walk(
        below(shapes, (shape) => shape.itemAt(index)),
        item,
        from,
        isMoved,
      ),
    )
  if (!isPlain(value)) return value
  const own = branchesOf(shapes, value, from)
  const entries = Object.entries(value).map(([name, field]) => {
    const pair = pairFor(own, name, from)
    if (pair) {
      const inner = walk(
        below(own, (shape) => shape.member(pair.wire)),
        field,
        from,
        isMoved,
      )
      return [isMoved(pair, value) ? pair[other(from)] : name, inner]
    }
    // An undeclared key that stands where a declared one is going takes the place of that.
    const taken = pairFor(own, name, other(from))
    if (taken && Object.hasOwn(value, taken[from])) return [taken[from], field]
    return [
      name,
      walk(
        below(own, (shape) => shape.member(name)),
        field,
        from,
        isMoved,
      ),
    ]
  })
  return Object.fromEntries(entries)
}

/** A value, or some fields of one, with each declared key as one side spells it. */
export const withKeysOf = (side: Side, shapes: Shape[], value: unknown): any =>
  walk(shapes, value, other(side), () => true)

/** An encoder lets the wire's keys pass, but swaps the two spellings of one. This swaps those beforehand. */
export const forEncoder = (shape: Shape, value: unknown): unknown =>
  walk([shape], value, 'wire', ({ app }, object) => Object.hasOwn(object, app))

/** A name, or a path such as `user.tags.0` or `filter[since]`, as one side spells it. */
export function nameFor(side: Side, shapes: Shape[], path: string): string {
  const whole = pairFor(shapes, path, other(side))
  if (whole) return whole[side]
  let here = shapes
  return path.replace(/[^.[\]]+/g, (step) => {
    const within = [...here, ...below(here, (shape) => shape.item)]
    const pair = pairFor(within, step, other(side))
    here = /^\d+$/.test(step) && !pair ? within : below(within, (shape) => shape.member(pair?.wire ?? step))
    return pair?.[side] ?? step
  })
}

/** Whether a schema's output has a key in camel case that its input has not. */
export function hasRenamed(wire: unknown, output: unknown): boolean {
  if (![wire, output].every((one) => isPlain(one) || Array.isArray(one))) return false
  return Object.entries(wire as Values).some(([name, field]) =>
    Object.hasOwn(output as Values, name)
      ? hasRenamed(field, (output as Values)[name])
      : Object.hasOwn(output as Values, camelKey(name)),
  )
}

/** A value that has not been validated, as its class's types spell it. One that fails its schema stays as it is. */
export async function asTyped(schema: Schema | undefined, wire: unknown): Promise<unknown> {
  if (!isEncoded(schema)) return wire
  try {
    const output = await validate(schema, wire, 'value')
    return hasRenamed(wire, output) ? output : wire
  } catch {
    return wire
  }
}

/** A URL's query, which `get` and `getAll` also read by the names that its class's types have. */
export function typedSearch(schema: Schema | undefined, search: URLSearchParams): URLSearchParams {
  if (!isEncoded(schema)) return search
  const wireName = (name: string): string => nameFor('wire', [shapeOf(schema)], name)
  const { get, getAll } = URLSearchParams.prototype
  return Object.defineProperties(search, {
    get: { value: (name: string) => get.call(search, wireName(name)) },
    getAll: { value: (name: string) => getAll.call(search, wireName(name)) },
  })
}
