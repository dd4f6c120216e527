// Reads a Valibot schema, which is plain data, as JSON Schema.
//
// Valibot's own converter is a package that imports Valibot. Loading it only where it is installed takes an `await`,
// and `fake` gives its value at once.
import type { JsonSchema, Side } from '../../core/formats/json-schema.ts'
import { changesType, notesOf, resultOf, withCheck } from './valibot-actions.ts'
import type { Keywords, ValibotAction } from './valibot-actions.ts'

export type ValibotSchema = ValibotAction

interface Options {
  /** A schema with a name goes under `$defs`. */
  nameOf?(schema: ValibotSchema): string | undefined
  /** Called for each part that JSON Schema cannot say. */
  onOpen?(): void
}

/** A function that makes a new `v.lazy` each time would never end. */
const MAX_DEFINITIONS = 20_000

const BINARY = { type: 'string', format: 'binary' }
const NOTHING = { not: {} }
const LEAVES: Record<string, Keywords | undefined> = {
  any: {},
  unknown: {},
  string: { type: 'string' },
  number: { type: 'number' },
  boolean: { type: 'boolean' },
  null: { type: 'null' },
  bigint: { type: 'integer', format: 'int64' },
  date: { type: 'string', format: 'date-time' },
  blob: BINARY,
  file: BINARY,
  never: NOTHING,
  undefined: NOTHING,
  void: NOTHING,
}

const MAY_BE_ABSENT = new Set(['optional', 'exact_optional', 'nullish'])

/** A pipe's schemas and actions in order, with the pipes inside it undone. */
const stepsOf = (schema: ValibotSchema): ValibotAction[] => schema.pipe?.flatMap(stepsOf) ?? [schema]

function choiceAmong(values: unknown[]): Keywords {
  const types = new Set(values.map((value) => (typeof value === 'bigint' ? 'integer' : typeof value)))
  return {
    ...(types.size === 1 && { type: [...types][0] }),
    ...(values.length === 1 ? { const: values[0] } : { enum: values }),
  }
}

function defaultOf({ default: given }: ValibotSchema): Keywords {
  const value = typeof given === 'function' ? given() : given
  return value === undefined || value instanceof Promise ? {} : { default: value }
}

/** `undefined` for a schema that has no end, or whose own code throws. */
export function convertValibot(
  root: ValibotSchema,
  side: Side,
  { nameOf, onOpen }: Options = {},
): JsonSchema | undefined {
  const names = new Map<ValibotSchema, string>()
  const taken = new Set<string>()
  const described = new Map<ValibotSchema, Keywords>()
  const targets = new Map<unknown, ValibotSchema>()

  const ownName = (schema: ValibotSchema): string | undefined =>
    schema.pipe?.map(notesOf).findLast(({ id }: Keywords) => typeof id === 'string')?.id ?? nameOf?.(schema)

  function referenceTo(schema: ValibotSchema): Keywords {
    if (schema === root) return { $ref: '#' }
    if (!names.has(schema)) {
      const wanted = ownName(schema) ?? `__schema${names.size}`
      let name = wanted
      for (let number = 2; taken.has(name); number++) name = `${wanted}${number}`
      taken.add(name)
      names.set(schema, name)
    }
    return { $ref: `#/$defs/${names.get(schema)!.replaceAll('~', '~0').replaceAll('/', '~1')}` }
  }

  function targetOf({ getter }: ValibotSchema): ValibotSchema {
    if (!targets.has(getter)) targets.set(getter, getter(undefined))
    return targets.get(getter)!
  }

  function part(schema: ValibotSchema): Keywords {
    if (schema === root || ownName(schema)) return referenceTo(schema)
    if (schema.type === 'lazy' && !schema.pipe) return referenceTo(targetOf(schema))
    if (!described.has(schema)) described.set(schema, describe(schema))
    return described.get(schema)!
  }

  function describePipe(schema: ValibotSchema): Keywords {
    const [first, ...actions] = schema.pipe as ValibotAction[]
    const notes = Object.assign({}, ...actions.map(notesOf))
    if (typeof notes.id === 'string') delete notes.id
    let shape = part(first!)
    let hasChanged = stepsOf(first!).some(changesType)
    for (const action of actions) {
      hasChanged ||= changesType(action)
      // What follows a change of type says nothing about the input.
      if (hasChanged && side === 'input') break
      if (changesType(action)) shape = resultOf(action)
      else if (action.kind === 'validation') shape = withCheck(shape, action)
      else if (action.kind === 'schema')
        shape = Object.keys(shape).length > 0 ? { allOf: [shape, part(action)] } : part(action)
    }
    return { ...shape, ...notes }
  }

  function describeObject({ type, entries, rest }: ValibotSchema): Keywords {
    const fields = Object.entries<ValibotSchema>(entries)
    const isRequired = (field: ValibotSchema): boolean =>
      side === 'output' && (field.default ?? field.fallback) !== undefined
        ? true
        : !MAY_BE_ABSENT.has(field.type) && field.fallback === undefined
    const required = fields.filter(([, field]) => isRequired(field)).map(([name]) => name)
    const isClosed =
      type === 'strict_object' || rest?.type === 'never' || (type === 'object' && side === 'output')
    const others = isClosed ? false : rest ? part(rest) : type === 'loose_object' ? {} : undefined
    return {
      type: 'object',
      ...(fields.length > 0 && {
        properties: Object.fromEntries(fields.map(([name, field]) => [name, part(field)])),
      }),
      ...(required.length > 0 && { required }),
      ...(others !== undefined && { additionalProperties: others }),
    }
  }

  function describeRecord({ key, value }: ValibotSchema): Keywords {
    if (!/^(picklist|enum)$/.test(key.type))
      return { type: 'object', propertyNames: part(key), additionalProperties: part(value) }
    const properties = Object.fromEntries(key.options.map((name: string) => [name, part(value)]))
    return { type: 'object', properties, additionalProperties: false }
  }

  function describeTuple({ type, items, rest }: ValibotSchema): Keywords {
    return {
      type: 'array',
      ...(items.length > 0 && { prefixItems: items.map(part) }),
      minItems: items.findLastIndex((item: ValibotSchema) => !MAY_BE_ABSENT.has(item.type)) + 1,
      ...(rest && { items: part(rest) }),
      ...(type === 'strict_tuple' && { maxItems: items.length }),
    }
  }

  function describeUnion(options: Keywords[]): Keywords {
    const possible = options.filter((option) => option !== NOTHING)
    return possible.length > 1 ? { anyOf: possible } : (possible[0] ?? NOTHING)
  }

  function withoutNull(shape: Keywords): Keywords {
    return shape.anyOf ? describeUnion(shape.anyOf.filter(({ type }: Keywords) => type !== 'null')) : shape
  }

  function describe(schema: ValibotSchema): Keywords {
    if (schema.pipe) return describePipe(schema)
    switch (schema.type) {
      case 'lazy':
        return part(targetOf(schema))
      case 'optional':
      case 'exact_optional':
      case 'undefinedable':
      case 'non_optional':
        return { ...part(schema.wrapped), ...defaultOf(schema) }
      case 'nullable':
      case 'nullish':
        return { ...describeUnion([part(schema.wrapped), { type: 'null' }]), ...defaultOf(schema) }
      case 'non_nullable':
      case 'non_nullish':
        return withoutNull(part(schema.wrapped))
      case 'literal':
        return choiceAmong([schema.literal])
      case 'picklist':
      case 'enum':
        return choiceAmong(schema.options)
      case 'array':
        return { type: 'array', items: part(schema.item) }
      case 'tuple':
      case 'loose_tuple':
      case 'strict_tuple':
      case 'tuple_with_rest':
        return describeTuple(schema)
      case 'object':
      case 'loose_object':
      case 'strict_object':
      case 'object_with_rest':
        return describeObject(schema)
      case 'record':
        return describeRecord(schema)
      case 'union':
      case 'variant':
        return describeUnion(schema.options.map(part))
      case 'intersect':
        return { allOf: schema.options.map(part) }
      default:
        return describeLeaf(schema)
    }
  }

  function describeLeaf({ type, class: kind }: ValibotSchema): Keywords {
    if (/^(Blob|File|Uint8Array|ArrayBuffer)$/.test(kind?.name)) return BINARY
    const leaf = LEAVES[kind === Date ? 'date' : type]
    if (!leaf) onOpen?.()
    return leaf ?? {}
  }

  try {
    const shape = describe(root)
    const definitions = []
    // One after another, and not one inside another: a spec's schemas may reach each other for thousands of steps.
    for (const [schema, name] of names) {
      if (names.size > MAX_DEFINITIONS) return undefined
      definitions.push([name, describe(schema)])
    }
    return definitions.length > 0 ? { ...shape, $defs: Object.fromEntries(definitions) } : shape
  } catch {
    return undefined
  }
}
