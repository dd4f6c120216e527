// Turns the spec's shapes into those that a schema library can check quickly and convert: unions get their tags,
// objects their names in the app, and an intersection is merged where its parts cannot run side by side.
import type { Warn } from '../../../testing/problem.ts'
import { chooser } from './choices.ts'
import type { Conversions } from './conversions.ts'
import type { Declarations } from './declarations.ts'
import { namesOf } from './keys.ts'
import { isClosed, merger, textOf } from './merge.ts'
import { recursionIn, sharedPlace, warnOfSlowUnions } from './recursion.ts'
import { childrenOf, mayBe, referencesIn, union, withChildren } from './shape.ts'
import type { Declaration, Shape } from './shape.ts'
import { constantsOf } from './tags.ts'
import { unionKeys } from './union-keys.ts'

/** Whether arranging it may write out another schema, which could lead back to this one. */
const mayGrow = (shape: Shape): boolean =>
  shape.kind === 'intersection' ||
  (shape.kind === 'union' && shape.parts.filter((part) => mayBe(part, 'object', 'array')).length > 1) ||
  childrenOf(shape).some(mayGrow)

/** With `needsObjects`, the library finds no tag in an intersection, and compares its parts' values to their full depth. */
export function arrange(
  schemas: Pick<Declarations, 'all' | 'declare'>,
  conversions: Conversions,
  needsObjects: boolean,
  warnAbout: (subject: string) => Warn,
): void {
  const merging = merger(conversions)
  const withTags = chooser(merging, needsObjects)
  const hasNames = (shape: Shape): boolean =>
    conversions.reaches(shape, (conversion) => conversion === 'keys')
  const keys = conversions.camelKeys ? unionKeys(merging, hasNames) : undefined
  const { endless, leadingTo } = recursionIn(schemas.all)
  /** The schemas that are an option of a tagged union. */
  const options = new Set<Declaration>()
  const named = new Map<string, Shape>()
  // Kept aside, since each is worked out from the others as the spec has them.
  const arranged = new Map<Declaration, Shape>()

  function isInCycle(shape: Shape, owner: Declaration): boolean {
    const back = leadingTo(owner)
    return referencesIn(shape).some((one) => back.has(one))
  }

  function mustMerge(shape: Shape & { kind: 'intersection' }, owner: Declaration): boolean {
    return (
      // One part would convert a value that another passes through.
      conversions.reaches(shape) ||
      // One part would refuse the fields of another.
      shape.parts.flatMap(merging.objectsOf).some(isClosed) ||
      // It may be a tag.
      !!constantsOf(shape) ||
      // The work would grow faster than the value.
      !!sharedPlace(shape.parts, endless) ||
      (needsObjects && isInCycle(shape, owner))
    )
  }

  function visitIntersection(
    given: Shape & { kind: 'intersection' },
    owner: Declaration,
    isOption: boolean,
  ): Shape {
    const shape = merging.withoutIdleTag(given)
    if (shape.kind !== 'intersection') return visit(shape, owner, isOption)
    if (!isOption && !mustMerge(shape, owner)) return withChildren(shape, (part) => visit(part, owner))
    const merged = merging.merged(shape)
    const inner = merged.kind === 'union' ? merged.parts : [merged]
    if (given === owner.shape || !inner.some(mayGrow)) return visit(merged, owner, isOption)
    const text = textOf(shape)
    if (!named.has(text)) named.set(text, schemas.declare(`${owner.name}Part`, merged))
    return visit(named.get(text)!, owner, isOption)
  }

  function visitUnion(shape: Shape & { kind: 'union' }, owner: Declaration): Shape {
    const { tag, names } = shape
    if (!tag && !names) {
      const parts = withTags(keys && hasNames(shape) ? keys.inSafeOrder(shape.parts) : shape.parts)
      return union((keys?.withSharedNames(parts) ?? parts).map((part) => visit(part, owner)))
    }
    const visited = withChildren(shape, (part) => visit(part, owner, !!tag && needsObjects))
    const ofTag = tag && keys?.namesOfTag(tag.name, shape.parts)
    return ofTag?.size ? { ...visited, names: ofTag } : visited
  }

  function visit(shape: Shape, owner: Declaration, isOption = false): Shape {
    if (shape.kind === 'intersection') return visitIntersection(shape, owner, isOption)
    if (shape.kind === 'union') return visitUnion(shape, owner)
    if (shape.kind === 'reference' && isOption) options.add(shape.to)
    const visited = withChildren(shape, (child) => visit(child, owner))
    if (visited.kind !== 'object' || !keys) return visited
    const names = namesOf(visited.fields, warnAbout(`the schema ${owner.name}`))
    return names.size > 0 ? { ...visited, names } : visited
  }

  const asOption = new Set<Declaration>()
  const isDue = (one: Declaration): boolean => !arranged.has(one) || (options.has(one) && !asOption.has(one))
  for (let due; (due = schemas.all.filter(isDue)).length > 0;)
    for (const one of due) {
      if (options.has(one)) asOption.add(one)
      arranged.set(one, visit(one.shape, one, options.has(one)))
    }
  for (const [declaration, shape] of arranged) declaration.shape = shape
  warnOfSlowUnions(schemas.all, warnAbout)
}
