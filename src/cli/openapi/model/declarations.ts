// The named schemas of the output. One is declared when something first refers to it.
import type { Warn } from '../../../testing/problem.ts'
import { isObject } from '../read/json.ts'
import type { NamedSchema } from '../read/link.ts'
import { pascalCase } from './names.ts'
import type { Namer } from './names.ts'
import { schemaGraph } from './schema-graph.ts'
import { notesOf, UNKNOWN } from './shape.ts'
import type { Declaration, Shape } from './shape.ts'
import { toShape } from './to-shape.ts'
import type { Context, Use } from './to-shape.ts'

export type Declarations = ReturnType<typeof declarations>

const SUFFIXES = { reply: '', request: 'Input', upload: 'Form' }

export function declarations(schemas: Map<string, NamedSchema>, claim: Namer) {
  const graph = schemaGraph(schemas)
  const order = (key: string): string => `${Number(!schemas.get(key)!.isComponent)}${key}`
  const keys = [...schemas.keys()].toSorted((a, b) => (order(a) < order(b) ? -1 : 1))
  const names = new Map(
    keys.map((key) => [key, claim(pascalCase(schemas.get(key)!.name, 'Schema'), 'Schema')]),
  )
  const declared = new Map<string, Declaration>()
  const all: Declaration[] = []
  const shared = new Map<string, Declaration>()
  const unbuilt: (() => void)[] = []

  function refer(key: string, wanted: Use, warn: Warn): Shape {
    const { schema, name, isComponent } = schemas.get(key)!
    const isAlias = !isComponent && isObject(schema) && Object.keys(schema).join() === '$ref'
    if (isAlias && !graph.leadsTo(schema.$ref, key, true)) return refer(schema.$ref, wanted, warn)

    // A schema gets a second type only where that would differ from the first.
    let use = wanted
    if (use === 'upload' && !graph.traitsOf(key).hasFiles) use = 'request'
    if (use === 'request' && !graph.traitsOf(key).hasAccessRules) use = 'reply'
    if (!declared.has(use + key)) {
      const base = names.get(key)!
      const declaration = {
        name: use === 'reply' ? base : claim(base + SUFFIXES[use]),
        shape: UNKNOWN,
        notes: notesOf(schema),
      }
      declared.set(use + key, declaration)
      all.push(declaration)
      // Later, so that a long chain of references does not become a deep recursion.
      unbuilt.push(() => {
        const context = contextFor(use, (message) => warn(`in ${name}, ${message}`), warn)
        declaration.shape = toShape(schema, { ...context, owners: [key] })
      })
    }
    return { kind: 'reference', to: declared.get(use + key)! }
  }

  function contextFor(use: Use, warn: Warn, warnOperation = warn): Context {
    const refers = (key: string, as: Use): Shape => refer(key, as, warnOperation)
    return {
      graph,
      use,
      warn,
      refer: refers,
      nameOf: (key) => schemas.get(key)!.name,
      owners: [],
      siblings: [],
      borrowed: [],
    }
  }

  function shapeOf(schema: unknown, use: Use, warn: Warn): Shape {
    const shape = toShape(schema, contextFor(use, warn))
    for (const build of unbuilt) build()
    unbuilt.length = 0
    return shape
  }

  return {
    all,
    graph,
    shapeOf,
    /** Names a shape that the spec writes in place. */
    declare(name: string, shape: Shape): Shape {
      all.push({ name: claim(name), shape })
      return { kind: 'reference', to: all.at(-1)! }
    },
    /** As `declare`, for the schema of a response that operations share. The name becomes an alias. */
    declareShared(name: string, shape: Shape, response: { key: string; name: string }): Shape {
      if (!shared.has(response.key))
        shared.set(response.key, { name: pascalCase(response.name, 'Response'), shape })
      all.push({ name: claim(name), shape: { kind: 'reference', to: shared.get(response.key)! } })
      return { kind: 'reference', to: all.at(-1)! }
    },
    /** Last of all, so that they take no name from anything else. */
    nameShared(): void {
      for (const declaration of shared.values())
        all.push(Object.assign(declaration, { name: claim(declaration.name, 'Response') }))
    },
    /** Also those that no operation uses. */
    declareComponents(warn: Warn): void {
      for (const key of keys) if (schemas.get(key)!.isComponent) shapeOf({ $ref: key }, 'reply', warn)
    },
  }
}
