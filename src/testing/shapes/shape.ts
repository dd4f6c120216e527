// The one reader of JSON Schema: what may stand at each place of a value.
import { BasicShape } from '../../core/formats/basic-shape.ts'
import type { Codec } from '../../core/formats/format.ts'
import { choicesOf, resolveReference } from '../../core/formats/json-schema.ts'
import type { JsonSchema } from '../../core/formats/json-schema.ts'
import { codecOf } from '../../core/formats/json.ts'
import type { Payload } from '../../core/formats/format.ts'
import type { Schema } from '../../core/schema.ts'
import { isPlain } from '../../core/values/kinds.ts'
import { combine } from './combine.ts'
import { jsonSchemaOf } from './shape-of.ts'

export type Path = readonly string[]

/** Ends references that only lead to each other. */
const MAX_HOPS = 40

/** A place in a schema, with all that may stand there. */
export class Shape extends BasicShape {
  readonly #nodes: (JsonSchema | undefined)[]

  constructor(nodes: (JsonSchema | undefined)[], root: JsonSchema, facts?: JsonSchema[]) {
    super(nodes, root, facts)
    this.#nodes = nodes
  }

  /** The keywords at this very place, without those that it refers to. */
  get own(): Record<string, any> {
    return Object(this.#nodes[0])
  }

  /** As one plain schema, with references followed, and of each union the option that `choose` gives. */
  settled(choose: (options: Shape[], hops: number) => Shape): Shape {
    const merged = (given: unknown, hops: number): JsonSchema => {
      const { $ref, allOf = [], anyOf, oneOf, ...own } = Object(given) as JsonSchema
      if (hops > MAX_HOPS) return own
      const options = (anyOf ?? oneOf ?? []).map((option) => new Shape([option], this.root))
      const parts = [
        ...($ref === undefined ? [] : [resolveReference($ref, this.root)]),
        ...allOf,
        ...(options.length > 0 ? [choose(options, hops).own] : []),
      ]
      return [...parts.map((part) => merged(part, hops + 1)), own].reduce(combine)
    }
    return new Shape([merged(this.own, 0)], this.root)
  }

  /** With only the branch of each union that an object belongs to. */
  narrowedTo(value: Record<string, unknown>): Shape {
    if (!this.facts.some(({ anyOf, oneOf }) => anyOf ?? oneOf)) return this
    const scoreOf = (option: JsonSchema): number => new Shape([option], this.root).#fitTo(value)
    const seen = new Set<JsonSchema>()
    const factsOf = (node: JsonSchema | undefined): JsonSchema[] => {
      if (!node || seen.has(node)) return []
      seen.add(node)
      const { $ref, allOf = [], anyOf, oneOf } = node
      const scored = (anyOf ?? oneOf ?? []).map((option) => ({ option, score: scoreOf(option) }))
      const best = scored.toSorted((a, b) => b.score - a.score)[0]?.option
      return [
        node,
        ...[$ref === undefined ? undefined : resolveReference($ref, this.root), ...allOf, best].flatMap(
          factsOf,
        ),
      ]
    }
    return new Shape(this.#nodes, this.root, this.#nodes.flatMap(factsOf))
  }

  /** A discriminator counts most, and then the fields that the two have in common. */
  #fitTo(value: Record<string, unknown>): number {
    const { names } = this
    if (names.length === 0 && !this.mayBe('object')) return -Infinity
    const scores = names.map((name): number => {
      if (value[name] == null) return this.requires(name) ? -0.5 : 0
      const choices = this.at([name]).facts.flatMap((fact) => choicesOf(fact) ?? [])
      return choices.length === 0 || isPlain(value[name]) || choices.includes(value[name]) ? 1 : -1000
    })
    return scores.reduce((sum, score) => sum + score, 0)
  }

  requires(name: string): boolean {
    return this.facts.some(({ required }) => required?.includes(name))
  }

  /** Whether it takes fields that it does not list. */
  get isLoose(): boolean {
    return this.names.length === 0 || this.facts.some(({ additionalProperties: rest }) => rest)
  }

  /** Changes whenever the schema does. */
  get text(): string {
    return JSON.stringify(this.root, (_, value) => (typeof value === 'bigint' ? `${value}` : value))
  }

  /** Whether it lists fields, and takes no others. */
  get listsAll(): boolean {
    return this.objects.length > 0 && !this.facts.some(({ additionalProperties: rest }) => rest)
  }

  /** The names of the fields that it does not list. */
  get otherNames(): Shape {
    return this.inner(({ propertyNames }: Record<string, any>) => ({ type: 'string', ...propertyNames }))
  }

  /** The values of every `enum` and `const` in the whole schema. */
  get literals(): unknown[] {
    const found: unknown[][] = []
    JSON.stringify(this.root, (key, part) => {
      if (key === 'enum' || key === 'const') found.push([part].flat())
      return typeof part === 'bigint' ? undefined : part
    })
    return found.flat()
  }

  /** Whether it is an object that lists no fields, and takes any. */
  get isOpen(): boolean {
    const takesAny = ({ type, additionalProperties: rest }: Record<string, any>): boolean =>
      type === 'object' && rest !== false && Object.keys(Object(rest)).length === 0
    // A schema that says nothing at all, as a spec's `items: {}` does, takes any object too.
    const saysNothing =
      this.facts.length === 1 && Object.keys(this.facts[0]!).every((key) => /^(description|title)$/.test(key))
    return this.names.length === 0 && (saysNothing || this.facts.some(takesAny))
  }

  get item(): Shape {
    return new Shape(
      this.facts.map(({ items }) => items),
      this.root,
    )
  }

  at(path: Path): Shape {
    const [name, ...rest] = path
    if (name === undefined) return this
    if (name === '0' && this.mayBe('array')) return this.item.at(rest)
    const own = this.facts.map(({ properties = {} }) =>
      Object.hasOwn(properties, name) ? properties[name] : undefined,
    )
    return new Shape(own, this.root).at(rest)
  }

  /** The first value that any of its facts has for a keyword. */
  keyword(name: string): any {
    return this.facts.find((fact) => fact[name] !== undefined)?.[name]
  }
}

export function shapeOf(schema: Schema | undefined): Shape {
  const root = schema && jsonSchemaOf(schema)
  return new Shape([root], root ?? {})
}

/** The schema inside a payload, and the way to it through `withHeaders` and `byStatus`. */
export interface Content {
  schema: Schema | undefined
  path: Path
  /** Puts a value inside those wrappers. */
  wrap(value: unknown): unknown
}

function contentIn(codec: Codec | undefined): Content {
  const [status, variant] =
    Object.entries(codec?.variants ?? {}).find(([, one]) => contentIn(one).schema) ?? []
  const inner = codec?.wraps?.codec ?? variant
  if (!inner) return { schema: codec?.schema ?? codec?.byType?.json, path: [], wrap: (value) => value }
  const { schema, path, wrap } = contentIn(inner)
  return {
    schema,
    path: ['body', ...path],
    wrap: (value) => ({ ...(!codec?.wraps && { status: Number(status) }), body: wrap(value) }),
  }
}

export const contentOf = (payload: Payload | undefined): Content => contentIn(codecOf(payload))
