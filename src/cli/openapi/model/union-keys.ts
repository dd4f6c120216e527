// --keys camel in a union. The first option that takes a value renames it, and an open object takes fields that only a
// later option declares. Left alone, those would reach the wire in the app's spelling.
import { camelKey } from '../../../testing/camel-key.ts'
import { namesOf } from './keys.ts'
import { isClosed, textOf } from './merge.ts'
import type { Merger, ObjectShape } from './merge.ts'
import type { Names, Shape } from './shape.ts'
import { areApart, constantsOf, tagsOf } from './tags.ts'

const isMap = ({ fields, rest }: ObjectShape): boolean =>
  rest?.kind !== 'never' && (fields.length === 0 || (!!rest && rest.kind !== 'unknown'))

export function unionKeys({ formsOf, objectsOf }: Merger, hasNames: (shape: Shape) => boolean) {
  const kindsOf = (shape: Shape): string[] =>
    formsOf(shape).flatMap(
      (form) =>
        constantsOf(form)?.map((value) => (value === null ? 'null' : typeof value)) ??
        form.kind.replace('tuple', 'array'),
    )

  function mayMeet(a: Shape, b: Shape): boolean {
    const [first, second] = [kindsOf(a), kindsOf(b)]
    return [...first, ...second].includes('unknown') || first.some((kind) => second.includes(kind))
  }

  function takesValueOf(first: ObjectShape, later: ObjectShape): boolean {
    const declared = new Map(later.fields.map(({ name, shape }) => [name, shape]))
    return (
      !areApart(tagsOf([first]), tagsOf([later])) &&
      first.fields.every(
        ({ name, shape, required }) =>
          !required || (declared.has(name) && mayMeet(shape, declared.get(name)!)),
      )
    )
  }

  function missesNames(first: ObjectShape, later: ObjectShape, isInList: boolean): boolean {
    const own = new Map(first.fields.map(({ name, shape }) => [name, shape]))
    const differs = (shape: Shape, mine: Shape | undefined): boolean =>
      (mine ? mayMeet(shape, mine) : !isClosed(first)) && textOf(shape) !== textOf(mine) && hasNames(shape)
    // The union itself renames the top of its objects, but not of a map or of a list's items.
    const isTopLeft = !isClosed(first) && (isInList || isMap(first) || isMap(later))
    return (
      later.fields.some(
        ({ name, shape }) =>
          differs(shape, own.get(name)) || (isTopLeft && !own.has(name) && camelKey(name) !== name),
      ) ||
      (!!later.rest && differs(later.rest, first.rest))
    )
  }

  /** Whether `first` may take a value that is meant for `later`, and leave a name in it as it is. */
  function hides(first: Shape, later: Shape, depth = 0): boolean {
    const laterForms = formsOf(later)
    return formsOf(first).some((a) =>
      laterForms.some((b) =>
        a.kind === 'array' && b.kind === 'array'
          ? depth < 2 && hides(a.item, b.item, depth + 1)
          : a.kind === 'object' && b.kind === 'object' && takesValueOf(a, b) && missesNames(a, b, depth > 0),
      ),
    )
  }

  const isRecord = (part: Shape): boolean => objectsOf(part).length > 0 && !objectsOf(part).some(isMap)

  /** The names on which all of these options agree. */
  function namesIn(parts: Shape[]): Names {
    const objects = parts.flatMap(objectsOf)
    const declared = new Set(objects.flatMap(({ fields }) => fields.map(({ name }) => name)))
    return namesOf(Array.from(declared, (name) => ({ name })))
  }

  return {
    /** Maps go last, and a value that fits several options meets them all at once. */
    inSafeOrder(parts: Shape[]): Shape[] {
      const hasMap = (part: Shape): number => Number(objectsOf(part).some(isMap))
      const ordered = parts.toSorted((a, b) => hasMap(a) - hasMap(b))
      const joint = ordered.flatMap((part, at): Shape[] => {
        const hiding = ordered.slice(0, at).filter((earlier) => hides(earlier, part))
        return hiding.length > 0 ? [{ kind: 'intersection', parts: [...hiding, part] }] : []
      })
      return [...joint.toReversed(), ...ordered]
    },
    /** The objects among these options as one union, which renames what any of them declares. */
    withSharedNames(parts: Shape[]): Shape[] {
      const records = parts.filter(isRecord)
      if (records.length < 2) return parts
      const open = records.flatMap(objectsOf).filter((object) => !isClosed(object))
      const isLeftByOne = ([, wire]: [string, string]): boolean =>
        open.some(({ fields }) => fields.every(({ name }) => name !== wire))
      const names = new Map([...namesIn(records)].filter(isLeftByOne))
      if (names.size === 0) return parts
      return parts.flatMap((part): Shape[] =>
        part === records[0]
          ? [{ kind: 'union', parts: records, names }]
          : records.includes(part)
            ? []
            : [part],
      )
    },
    /** A tag has to be in its wire spelling before it can choose the option of a value that is sent. */
    namesOfTag: (name: string, parts: Shape[]): Names =>
      new Map([...namesIn(parts)].filter(([, wire]) => wire === name)),
  }
}
