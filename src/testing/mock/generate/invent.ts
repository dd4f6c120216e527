// Builds a value for a JSON Schema. The walk is our own, because a large spec's schemas reach each other without
// end, and need a budget. The faker makes the single values.
import { generate } from 'json-schema-faker'
import { alternatives, resolveReference } from '../../../core/formats/json-schema.ts'
import { hash, plausible, sentence } from './plausible.ts'

export interface Try {
  seed: number
  /** From 0. Later tries leave out more, and the last ones trust only the faker. */
  attempt: number
  /** The JSON pointers at which an example, or an optional field, has failed. */
  refused: Set<string>
}

type Node = Record<string, any>

/** Past this many values, or this depth, only what is required is added. */
const BUDGET = 400
const FULL_DEPTH = 4
const MAX_DEPTH = 40
const PLAUSIBLE_TRIES = 24

function combine(a: Node, b: Node): Node {
  const names = Object.keys({ ...a.properties, ...b.properties })
  const both = (name: string) => [a.properties?.[name], b.properties?.[name]].filter(Boolean)
  const properties = Object.fromEntries(
    names.map((name) => [name, both(name).length > 1 ? { allOf: both(name) } : both(name)[0]]),
  )
  return {
    ...a,
    ...b,
    ...(names.length > 0 && { properties }),
    required: [...(a.required ?? []), ...(b.required ?? [])],
  }
}

/** A list's count and its link to more agree with the list beside them. */
function agreeing(object: Node, isNullable: (name: string) => boolean): Node {
  const lists = Object.values(object).filter(Array.isArray)
  if (lists.length !== 1) return object
  const entries = Object.entries(object).map(([name, value]) => {
    if (typeof value === 'number' && /^(total(_?(count|items|results|elements))?|count)$/i.test(name))
      return [name, lists[0]!.length]
    if (typeof value === 'boolean' && /^has_?(more|next)/i.test(name)) return [name, false]
    return [name, /^(next|prev)/i.test(name) && isNullable(name) ? null : value]
  })
  return Object.fromEntries(entries)
}

export function invent(root: Node, { seed, attempt, refused }: Try): Promise<unknown> {
  const roll = (path: string, sides: number): number => hash(`${seed}${path}`) % sides
  const isPlausible = attempt < PLAUSIBLE_TRIES
  const isNull = (node: Node): boolean => node.type === 'null' || node.const === null
  const isNullable = (node: Node): boolean =>
    alternatives(node, root).some(({ type }) => [type].flat().includes('null'))
  let made = 0

  /** One plain schema, with references followed and a choice made among the options. */
  function settle(given: unknown, path: string, isLean: boolean, hops = 0): Node {
    const { $ref, allOf = [], anyOf, oneOf, ...own } = Object(given) as Node
    if (hops > MAX_DEPTH) return own
    const parts = [...allOf]
    if ($ref !== undefined) parts.unshift(resolveReference($ref, root))
    const options: Node[] = anyOf ?? oneOf ?? []
    // When it is time to stop, `null` or a scalar does. Until then, anything else shows more.
    const ending = options.filter((option) => option.type && !/object|array/.test(option.type))
    const wanted = isLean ? ending : options.filter((option) => !isNull(option) && option.const !== '')
    const pool = wanted.length > 0 ? wanted : options
    if (pool.length > 0) parts.push(pool[roll(`${hops}${path}`, pool.length)])
    return [...parts.map((part) => settle(part, path, isLean, hops + 1)), own].reduce(combine)
  }

  async function objectOf(node: Node, path: string, depth: number, isLean: boolean): Promise<Node> {
    const { properties = {}, required = [], additionalProperties: rest, propertyNames } = node
    const isWanted = (name: string): boolean =>
      !isLean && !refused.has(`${path}/${name}`) && (attempt < 8 || roll(`?${path}${name}`, attempt) < 4)
    const names = new Set([
      ...Object.keys(properties).filter((name) => required.includes(name) || isWanted(name)),
      ...required,
    ])
    if (names.size === 0 && !isLean && Object.keys(Object(rest)).length > 0)
      names.add(`${await make({ type: 'string', ...propertyNames }, `${path}/key`, depth)}`)
    const entries = []
    for (const name of names)
      entries.push([
        name,
        await make(Object.hasOwn(properties, name) ? properties[name] : rest, `${path}/${name}`, depth + 1),
      ])
    const object = Object.fromEntries(entries)
    return isPlausible ? agreeing(object, (name) => isNullable(properties[name] ?? {})) : object
  }

  async function arrayOf(
    { items, prefixItems, minItems = 0, maxItems = Infinity }: Node,
    path: string,
    depth: number,
    isLean: boolean,
  ): Promise<unknown[]> {
    const wanted = prefixItems?.length ?? (isLean ? 0 : depth > 1 ? 1 : 2 + roll(path, 2))
    const values = []
    for (let index = 0; index < Math.min(maxItems, Math.max(minItems, wanted)); index++) {
      values.push(await make(prefixItems?.[index] ?? items, `${path}/${index}`, depth + 1))
    }
    return values
  }

  async function make(given: unknown, path: string, depth: number): Promise<unknown> {
    if (depth > MAX_DEPTH) throw new RangeError('the schema requires itself without end')
    const isLean = ++made > BUDGET || depth > FULL_DEPTH
    const { examples, ...node } = settle(given, path, isLean)
    if (isPlausible && examples?.length > 0 && !refused.has(path))
      return structuredClone(examples[roll(path, examples.length)])
    if ('const' in node) return node.const
    if (node.enum) return node.enum[roll(path, node.enum.length)]

    const types = [node.type ?? (node.properties ? 'object' : 'string')].flat()
    const type = (isLean && types.includes('null') ? 'null' : types.find((one) => one !== 'null')) ?? 'null'
    if (type === 'object') return objectOf(node, path, depth, isLean)
    if (type === 'array') return arrayOf(node, path, depth, isLean)
    if (node.format === 'binary') return new File([sentence(path)], 'sample.txt', { type: 'text/plain' })
    const leaf = { ...node, type }
    const better = isPlausible && !refused.has(path) ? plausible(leaf, path, seed) : undefined
    return better ?? generate(leaf, { seed: hash(`${seed}${attempt}${path}`) })
  }

  return make(root, '', 0)
}
