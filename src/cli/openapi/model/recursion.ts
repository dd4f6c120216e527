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

function usersOf(all: Declaration[]): Map<Declaration, Set<Declaration>> {
  const users = new Map(all.map((one) => [one, new Set<Declaration>()]))
  for (const one of all) for (const used of referencesIn(one.shape)) users.get(used)!.add(one)
  return users
}

/** The schemas whose values may be of any depth. */
export function endlessIn(all: Declaration[]): Set<Declaration> {
  const users = usersOf(all)
  const waiting = new Map(all.map((one) => [one, new Set(referencesIn(one.shape))]))
  const finite = new Set(all.filter((one) => waiting.get(one)!.size === 0))
  for (const one of finite)
    for (const user of users.get(one)!) {
      const uses = waiting.get(user)!
      if (uses.delete(one) && uses.size === 0) finite.add(user)
    }
  return new Set(all.filter((one) => !finite.has(one)))
}

const untaggedIn = (shape: Shape): (Shape & { kind: 'union' })[] => [
  ...(shape.kind === 'union' && shape.tag?.mayLack !== false ? [shape] : []),
  ...childrenOf(shape).flatMap(untaggedIn),
]

/** Names each schema whose validation is exponential in a value's depth. */
export function warnOfSlowUnions(all: Declaration[], warnAbout: (subject: string) => Warn): void {
  const [users, endless] = [usersOf(all), endlessIn(all)]
  for (const owner of endless)
    for (const { parts, tag } of untaggedIn(owner.shape)) {
      if (!sharedPlace(parts, endless)) continue
      const leadBack = new Set([owner])
      for (const one of leadBack) for (const user of users.get(one)!) leadBack.add(user)
      const place = sharedPlace(parts, leadBack)
      if (!place) continue
      const [cause, cure] = tag
        ? [`"${tag.name}", which tells them apart, is optional`, 'require it']
        : ['no constant tells them apart', 'require a property that has a const']
      warnAbout(`the schema ${owner.name}`)(
        `several of its options lead back to it through ${place}, and ${cause}. So the time to validate a value can double with each level. Add a discriminator or ${cure}, in the spec or in a config's patch()`,
      )
    }
}
