// Finds the tag that chooses a union's option, so that validation need not try them all.
import { isClosed } from './merge.ts'
import type { Merger } from './merge.ts'
import { behind, NULL } from './shape.ts'
import type { Literal, Shape } from './shape.ts'
import { tagsOf } from './tags.ts'
import type { Tag } from './tags.ts'

interface Option {
  shape: Shape
  tags: Map<string, Tag>
}

interface Group {
  values: Literal[]
  options: Option[]
}

/** Options that share a value of the tag are in one group. */
function groupsBy(name: string, options: Option[]): Group[] {
  let groups: Group[] = []
  for (const option of options) {
    const values = option.tags.get(name)?.values
    if (!values) continue
    const met = groups.filter((group) => group.values.some((value) => values.includes(value)))
    const joined = {
      values: [...new Set([...met.flatMap((group) => group.values), ...values])],
      options: [...met.flatMap((group) => group.options), option],
    }
    groups = [...groups.filter((group) => !met.includes(group)), joined]
  }
  return groups
}

const lacking = (name: string, options: Option[]): Option[] =>
  options.filter(({ tags }) => !tags.get(name)!.required)

/** The tag that most options have. Then one that is required, and then one that makes the most groups. */
function bestTag(options: Option[]): { name: string; groups: Group[] } | undefined {
  const ranked = [...new Set(options.flatMap(({ tags }) => [...tags.keys()]))].map((name) => {
    const groups = groupsBy(name, options)
    const having = groups.flatMap((group) => group.options)
    return { name, groups, count: having.length, mayLack: Number(lacking(name, having).length > 1) }
  })
  return ranked
    .filter(({ groups }) => groups.length > 1)
    .toSorted((a, b) => b.count - a.count || a.mayLack - b.mayLack || b.groups.length - a.groups.length)[0]
}

/** A union of the options that a tag tells apart, and those options. */
function taggedUnion(options: Option[]): { shape: Shape & { kind: 'union' }; placed: Option[] } | undefined {
  const best = bestTag(options)
  if (!best) return undefined
  const { name } = best
  const settled = best.groups.flatMap((group) => {
    if (group.options.length === 1) return [{ ...group, shape: group.options[0]!.shape }]
    const inner = taggedUnion(group.options)
    const isSettled = inner?.placed.length === group.options.length && !inner.shape.tag!.mayLack
    return isSettled ? [{ ...group, shape: inner.shape }] : []
  })
  if (settled.length < 2) return undefined
  const placed = settled.flatMap((group) => group.options)
  const mayLack = lacking(name, placed).length > 1
  const values = settled.map((group) =>
    !mayLack && lacking(name, group.options).length > 0 ? [...group.values, undefined] : group.values,
  )
  const parts = settled.map(({ shape }) => shape)
  return { shape: { kind: 'union', parts, tag: { name, values, mayLack } }, placed }
}

/** With `needsObjects`, the library finds a tag only in an object, or in a union that has a tag itself. */
export function chooser({ merged, formsOf, objectsOf }: Merger, needsObjects: boolean) {
  function showsTags(shape: Shape): boolean {
    const whole = behind(merged(behind(shape)))
    if (whole.kind !== 'union') return true
    const [only, ...more] = withTags(whole.parts)
    return more.length === 0 && only?.kind === 'union' && !only.tag!.mayLack
  }

  function optionOf(given: Shape): Option[] {
    const [forms, objects] = [formsOf(given), objectsOf(given)]
    const tags = tagsOf(objects)
    if (tags.size === 0 || forms.some((form) => form.kind !== 'object' && form !== NULL)) return []
    if (!needsObjects) return [{ shape: given, tags }]
    const noFields: Shape = { kind: 'object', fields: [], rest: objects.find(isClosed)?.rest }
    const shape: Shape = forms.includes(NULL) ? { kind: 'intersection', parts: [given, noFields] } : given
    return showsTags(shape) ? [{ shape, tags }] : []
  }

  /** The same options, with those that a tag tells apart as one. */
  function withTags(parts: Shape[]): Shape[] {
    const options = new Map(parts.map((part) => [part, optionOf(part)[0]]))
    const tagged = taggedUnion([...options.values()].flatMap((option) => option ?? []))
    if (!tagged) return parts
    const placed = parts.filter((part) => tagged.placed.includes(options.get(part)!))
    const others = parts.flatMap((part) =>
      part === placed[0] ? [tagged.shape] : placed.includes(part) ? [] : [part],
    )
    return [...new Set([...others, ...placed.flatMap(formsOf).filter((form) => form === NULL)])]
  }

  return withTags
}
