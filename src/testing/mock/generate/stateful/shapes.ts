// Reads the JSON Schema of a reply or a body: where its item or its list sits, and which fields that has.
import type { Codec } from '../../../../core/formats/format.ts'
import { alternatives, jsonSchemaOf } from '../../../../core/formats/json-schema.ts'
import type { JsonSchema } from '../../../../core/formats/json-schema.ts'
import { codecOf } from '../../../../core/formats/json.ts'
import type { Payload } from '../../../../core/formats/format.ts'
import type { Schema } from '../../../../core/schema.ts'
import type { Path } from '../overlay.ts'

/** A place in a schema, with all that may stand there. */
export class Shape {
  readonly facts: Record<string, any>[]
  readonly #root: JsonSchema

  constructor(nodes: (JsonSchema | undefined)[], root: JsonSchema) {
    this.facts = nodes.flatMap((node) => alternatives(node, root))
    this.#root = root
  }

  get names(): string[] {
    return [...new Set(this.facts.flatMap(({ properties }) => Object.keys(properties ?? {})))]
  }

  /** Whether it is an object that lists no fields, and takes any. */
  get isOpen(): boolean {
    const takesAny = ({ type, additionalProperties: rest }: Record<string, any>): boolean =>
      type === 'object' && rest !== false && Object.keys(Object(rest)).length === 0
    return this.names.length === 0 && this.facts.some(takesAny)
  }

  get item(): Shape {
    return new Shape(
      this.facts.map(({ items }) => items),
      this.#root,
    )
  }

  at(path: Path): Shape {
    const [name, ...rest] = path
    if (name === undefined) return this
    if (name === '0' && this.mayBe('array')) return this.item.at(rest)
    const own = this.facts.map(({ properties = {} }) =>
      Object.hasOwn(properties, name) ? properties[name] : undefined,
    )
    return new Shape(own, this.#root).at(rest)
  }

  mayBe(...types: string[]): boolean {
    return this.facts.some(({ type }) => [type].flat().some((one) => types.includes(one)))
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

/** For comparing names, whatever their case and punctuation. */
export const plainName = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')
