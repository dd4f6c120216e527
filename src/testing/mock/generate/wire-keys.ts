// Values are generated, and records kept, under the wire's keys. This makes a schema of `import --keys camel` work so.
import { prepare } from '../../../core/schema.ts'
import type { Schema } from '../../../core/schema.ts'
import { textOf } from '../../../core/values/text.ts'
import { forEncoder, hasRenamed, pairsOf, withKeysOf } from '../../shapes/keys.ts'
import { shapeOf } from '../../shapes/shape.ts'
import type { Shape } from '../../shapes/shape.ts'
import type { Wish } from './invent.ts'
import { leavesOf, valueAt, withValue } from './overlay.ts'
import type { Path } from './overlay.ts'
import { atOnce } from './steps.ts'

const TRIES = 5

/** The ways to the keys that camel case would change, the nearest first. One ends early at a map. */
function* renamablesIn(root: Shape): Iterable<Path> {
  const seen = new Set<object>()
  const places: [shape: Shape, path: Path, isInMap: boolean][] = [[root, [], false]]
  for (const [shape, path, isInMap] of places) {
    if (shape.facts.every((fact) => seen.has(fact))) continue
    for (const fact of shape.facts) seen.add(fact)
    const to = (step: string): Path => (isInMap ? path : [...path, step])
    for (const { wire, app } of pairsOf(shape)) {
      if (wire !== app) yield to(wire)
      places.push([shape.member(wire), to(wire), isInMap])
    }
    places.push([shape.itemAt(0), to('0'), isInMap], [shape.member('\0'), path, true])
  }
}

const contentsOf = (value: unknown): string =>
  `${leavesOf(value)
    .map((path) => `${path}=${textOf(valueAt(value, path))}`)
    .toSorted()}`

/**
 * Whether a schema gives its keys in camel case, and still takes the wire's. Nothing marks such a schema, so it is
 * tried. `sample` gives an output of it.
 */
export function renamesKeys(schema: Schema, sample: (seed: string, wish: Wish) => unknown): boolean {
  const shapes = [shapeOf(schema)]
  const encode = (value: unknown): unknown => atOnce(prepare(schema, value, 'reply', true))
  let tries = 0
  try {
    for (const path of renamablesIn(shapes[0]!)) {
      const output = atOnce(sample(`${++tries}`, { value: withValue(undefined, path, '') }))
      const wire = encode(output)
      if (hasRenamed(wire, output))
        return contentsOf(encode(withKeysOf('wire', shapes, output))) === contentsOf(wire)
      if (tries === TRIES || hasRenamed(wire, withKeysOf('app', shapes, wire))) break
    }
  } catch {
    // An imported schema neither waits nor refuses the wire's keys.
  }
  return false
}

/** The same schema with the wire's keys on both sides. Its other conversions stay, such as that to a `Date`. */
export function withWireKeys(schema: Schema): Schema {
  const shape = shapeOf(schema)
  const { '~standard': standard, '~sending': sending } = schema
  return {
    '~standard': {
      ...standard,
      validate(wire) {
        const verdict = atOnce(standard.validate(wire))
        return verdict.issues ? verdict : { value: withKeysOf('wire', [shape], verdict.value) }
      },
    },
    '~sending': {
      ...sending!,
      prepare: (value, ...rest) => sending!.prepare(forEncoder(shape, value), ...rest),
    },
  }
}
