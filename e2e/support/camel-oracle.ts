// Says what an app should see for a value on the wire under --keys camel. It shares no code with the importer.
type Json = Record<string, any>

const isObject = (value: unknown): value is Json =>
  !!value && Object.getPrototypeOf(value) === Object.prototype
const lettersOf = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '')
const isSnakeOrCamel = (name: string): boolean => /^[a-z][a-z\d]*((_[a-z\d]+)*|([A-Z][a-z\d]+)*)$/.test(name)

const camelOf = (name: string): string => name.replace(/_(.)/g, (_, first) => first.toUpperCase())

/** A JSON Schema that speaks of a place. It is not certain if it is reached through one of several options. */
interface Fact {
  schema: Json
  isCertain: boolean
}

function factsOf(given: Fact[], root: Json): Fact[] {
  const found = new Map<Json, boolean>()
  function add(schema: unknown, isCertain: boolean): void {
    if (!isObject(schema) || found.get(schema) || found.get(schema) === isCertain) return
    found.set(schema, isCertain)
    const steps: string[] | undefined = schema.$ref?.split('/').slice(1)
    add(
      steps?.reduce((at, step) => at[step], root),
      isCertain,
    )
    for (const part of schema.allOf ?? []) add(part, isCertain)
    const options = (schema.anyOf ?? schema.oneOf ?? []).filter(({ type }: Json) => type !== 'null')
    for (const option of options) add(option, isCertain && options.length === 1)
  }
  for (const { schema, isCertain } of given) add(schema, isCertain)
  return [...found].map(([schema, isCertain]) => ({ schema, isCertain }))
}

const declares = ({ schema }: Fact, key: string): boolean => Object.hasOwn(schema.properties ?? {}, key)

/**
 * `root` is the JSON Schema of the output without the flag. The manual leaves some names open: an odd spelling, a field
 * that only some options of a union declare, and one whose letters another field has. Only those are taken from `seen`,
 * which has the names that the output with the flag uses.
 */
export function camelValue(wire: unknown, root: Json, seen: unknown): unknown {
  function nameOf(key: string, facts: Fact[], seenKeys: string[], wireKeys: string[]): string {
    const declaring = facts.filter((fact) => declares(fact, key))
    if (declaring.length === 0) return key
    const isAlike = (other: string): boolean => other !== key && lettersOf(other) === lettersOf(key)
    const hasTwin = facts.some(({ schema }) => Object.keys(schema.properties ?? {}).some(isAlike))
    if (isSnakeOrCamel(key) && !hasTwin && declaring.some(({ isCertain }) => isCertain)) return camelOf(key)
    if (seenKeys.includes(key)) return key
    return seenKeys.find((other) => isAlike(other) && !wireKeys.includes(other)) ?? key
  }

  function walk(value: unknown, given: Fact[], read: any): unknown {
    const facts = factsOf(given, root)
    const inner = (pick: (fact: Fact) => Json): Fact[] =>
      facts.map((fact) => ({ ...fact, schema: pick(fact) }))
    if (Array.isArray(value)) {
      const at = (index: number) => inner(({ schema }) => schema.prefixItems?.[index] ?? schema.items)
      return value.map((item, index) => walk(item, at(index), read?.[index]))
    }
    if (!isObject(value)) return value
    const entries = Object.entries(value).map(([key, field]) => {
      const name = nameOf(key, facts, Object.keys(read ?? {}), Object.keys(value))
      const at = inner((fact) =>
        declares(fact, key) ? fact.schema.properties[key] : fact.schema.additionalProperties,
      )
      return [name, walk(field, at, read?.[name])]
    })
    return Object.fromEntries(entries)
  }
  return walk(wire, [{ schema: root, isCertain: true }], seen)
}

/** The same value with each object's keys in reverse, and a key that no spec declares wherever the schema allows one. */
export function withStrangers(wire: unknown, root: Json): unknown {
  function walk(value: unknown, given: Json[]): unknown {
    const facts = factsOf(
      given.map((schema) => ({ schema, isCertain: true })),
      root,
    ).map(({ schema }) => schema)
    if (Array.isArray(value))
      return value.map((item, index) =>
        walk(
          item,
          facts.map((one) => one.prefixItems?.[index] ?? one.items),
        ),
      )
    if (!isObject(value)) return value
    const entries = Object.entries(value).map(([key, field]) => [
      key,
      walk(
        field,
        facts.map((one) => one.properties?.[key] ?? one.additionalProperties),
      ),
    ])
    const rests = facts.map((one) => one.additionalProperties).filter((rest) => rest !== undefined)
    const takesAny = rests.every((rest) => rest && Object.keys(rest).length === 0)
    const ofMap = entries.find(([key]) => !facts.some((one) => one.properties?.[key as string]))
    const stranger = ofMap ? ofMap[1] : takesAny ? 'kept_as_it_is' : undefined
    if (stranger !== undefined) entries.push(['nobody_declares', stranger], ['norThis', stranger])
    return Object.fromEntries(entries.toReversed())
  }
  return walk(wire, [root])
}
