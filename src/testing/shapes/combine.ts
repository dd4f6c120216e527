type Node = Record<string, any>

/** One schema that says what two do. Where they differ, the second wins. */
export function combine(a: Node, b: Node): Node {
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
