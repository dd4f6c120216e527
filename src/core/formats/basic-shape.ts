// The part of `Shape` that a form needs. The rest is in testing/shapes, so that no app bundles it.
import { alternatives } from './json-schema.ts'
import type { JsonSchema } from './json-schema.ts'

/** A place in a schema, with all that may stand there. */
export class BasicShape {
  declare readonly facts: Record<string, any>[]
  declare protected readonly root: JsonSchema

  constructor(nodes: (JsonSchema | undefined)[], root: JsonSchema, facts?: JsonSchema[]) {
    this.facts = facts ?? nodes.flatMap((node) => alternatives(node, root))
    this.root = root
  }

  get names(): string[] {
    return [...new Set(this.objects.flatMap(({ properties }) => Object.keys(properties)))]
  }

  /** The facts that list fields. */
  get objects(): Record<string, any>[] {
    return this.facts.filter(({ properties }) => properties)
  }

  mayBe(...types: string[]): boolean {
    return this.facts.some(({ type }) => [type].flat().some((one) => types.includes(one)))
  }

  /** A field, whether it is listed or is one of the rest. */
  member(name: string): this {
    return this.inner(({ properties = {}, additionalProperties: rest }) =>
      Object.hasOwn(properties, name) ? properties[name] : typeof rest === 'object' ? rest : undefined,
    )
  }

  /** An item of a list or a tuple. */
  itemAt(index: number): this {
    return this.inner(({ prefixItems, items }) => prefixItems?.[index] ?? items)
  }

  protected inner(nodeOf: (fact: JsonSchema) => JsonSchema | undefined): this {
    return new (this.constructor as any)(this.facts.map(nodeOf), this.root)
  }
}
