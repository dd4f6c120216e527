// What the events of a stream hold. `itemSchema` describes a whole event, and `schema` by custom its data.
import type { Warn } from '../../../testing/problem.ts'
import type { Json } from '../read/json.ts'
import { optionsOf } from './schema-graph.ts'
import type { SchemaGraph } from './schema-graph.ts'
import { alternatives, mayBe } from './shape.ts'
import type { Shape } from './shape.ts'

interface Events {
  shape?: Shape | undefined
  events?: [name: string, data: Shape | undefined][]
}

export function eventsOf(
  { schema, itemSchema }: Json,
  graph: SchemaGraph,
  shapeOf: (schema: unknown) => Shape,
  warn: Warn,
): Events {
  const unlessText = (shape: Shape): Shape | undefined =>
    mayBe(shape, 'string', 'unknown') ? undefined : shape
  const field = (event: unknown, name: string): Json[] =>
    graph.property(graph.merged(event), name).flatMap(graph.merged)

  function dataOf(event: unknown): Shape | undefined {
    const data = field(event, 'data')
    const content = data.find((fact) => fact.contentSchema)?.contentSchema
    return content ? shapeOf(content) : unlessText(shapeOf(data[0]))
  }

  if (itemSchema) {
    const kinds = graph.merged(itemSchema).flatMap(optionsOf)
    const named = kinds.map((kind) => field(kind, 'event').flatMap((fact) => fact.const ?? fact.enum ?? []))
    if (kinds.length === 0 || named.some((names) => names.length === 0)) return { shape: dataOf(itemSchema) }
    return {
      events: [
        ...new Map(kinds.flatMap((kind, at) => named[at]!.map((name) => [`${name}`, dataOf(kind)] as const))),
      ],
    }
  }

  const shape = shapeOf(graph.merged(schema).find((fact) => fact.items)?.items ?? schema)
  const top = alternatives(shape).flatMap((one) =>
    one.kind === 'object' ? one.fields.map(({ name }) => name) : [],
  )
  if (top.includes('data') && top.every((name) => ['data', 'event', 'id', 'retry'].includes(name))) {
    warn('the schema of the event stream seems to describe whole events, so their data is left as text')
    return {}
  }
  return { shape: unlessText(shape) }
}
