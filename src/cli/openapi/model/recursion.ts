// Where two shapes check the same child, and that child leads back to them, the work doubles at each depth.
import type { Warn } from '../../../testing/problem.ts'
import { alternatives, childrenOf, referencesIn } from './shape.ts'
import type { Declaration, Shape } from './shape.ts'

const ITEMS = Symbol('its items')
const OTHER_FIELDS = Symbol('its other fields')

type Child = [place: string | symbol, shape: Shape]

function childrenByPlace(shape: Shape): Child[] {
  return alternatives(shape).flatMap((form): Child[] => {
    if (form.kind !== 'object') return childrenOf(form).map((child) => [ITEMS, child])
    const fields = form.fields.map((field): Child => [field.name, field.shape])
    return form.rest ? [...fields, [OTHER_FIELDS, form.rest]] : fields
  })
}

/** A place at which two of these parts each go on into one of the `deep` schemas. */
export function sharedPlace(parts: Shape[], deep: Set<Declaration>): string | undefined {
  const earlier = new Set<Child[0]>()
  const hasField = (places: Iterable<Child[0]>): boolean => [...places].some((place) => place !== ITEMS)
  for (const part of parts) {
    const own = childrenByPlace(part).flatMap(([place, child]) =>
      referencesIn(child).some((one) => deep.has(one)) ? [place] : [],
    )
    const shared = own.find((place) =>
      place === OTHER_FIELDS
        ? hasField(earlier)
        : earlier.has(place) || (place !== ITEMS && earlier.has(OTHER_FIELDS)),
    )
    if (shared !== undefined) return typeof shared === 'string' ? `"${shared}"` : shared.description
    for (const place of own) earlier.add(place)
  }
  return undefined
}

export function recursionIn(all: Declaration[]) {
  const uses = new Map(all.map((one) => [one, new Set(referencesIn(one.shape))]))
  const users = new Map(all.map((one) => [one, [] as Declaration[]]))
  for (const [one, used] of uses) for (const other of used) users.get(other)!.push(one)
  const finite = new Set(all.filter((one) => uses.get(one)!.size === 0))
  for (const one of finite)
    for (const user of users.get(one)!)
      if (uses.get(user)!.delete(one) && uses.get(user)!.size === 0) finite.add(user)
  /** The schemas whose values may be of any depth. */
  const endless = new Set(all.filter((one) => !finite.has(one)))

  /** The schemas from which a value can get to this one. For one that was declared later, any endless one may. */
  function leadingTo(goal: Declaration): Set<Declaration> {
    if (!users.has(goal)) return endless
    const found = new Set(endless.has(goal) ? [goal] : [])
    for (const one of found) for (const user of users.get(one)!) found.add(user)
    return found
  }
  return { endless, leadingTo }
}

const untaggedIn = (shape: Shape): (Shape & { kind: 'union' })[] => [
  ...(shape.kind === 'union' && shape.tag?.mayLack !== false ? [shape] : []),
  ...childrenOf(shape).flatMap(untaggedIn),
]

/** Names each schema whose validation is exponential in a value's depth. */
export function warnOfSlowUnions(all: Declaration[], warnAbout: (subject: string) => Warn): void {
  const { endless, leadingTo } = recursionIn(all)
  for (const owner of endless)
    for (const { parts, tag } of untaggedIn(owner.shape)) {
      const place = sharedPlace(parts, endless) && sharedPlace(parts, leadingTo(owner))
      if (!place) continue
      const [cause, cure] = tag
        ? [`"${tag.name}", which tells them apart, is optional`, 'require it']
        : ['no constant tells them apart', 'require a property that has a const']
      warnAbout(`the schema ${owner.name}`)(
        `several of its options lead back to it through ${place}, and ${cause}. So the time to validate a value can double with each level. Add a discriminator or ${cure}, in the spec or in a config's patch()`,
      )
    }
}
