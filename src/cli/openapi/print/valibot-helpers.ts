// Code that Valibot output carries, where Valibot alone would answer otherwise than Zod does.
// Globals go through `globalThis`, because a spec may name a schema `Date` or `URL`.
import { RENAMING_HELPERS } from './composites.ts'
import { EXAMPLES_BY_KEY } from './examples.ts'

interface Helper {
  code: string
  /** The helpers that it calls. */
  needs?: string[]
}

function format(name: string, rule: string, test: string, needs: string[] = []): Helper {
  return {
    needs: ['rule', ...needs],
    code: `function ${name}(): v.GenericSchema<string> {
  return v.pipe(v.string(), rule('${rule}', (text: string) => ${test}))
}
`,
  }
}

/** For schemas.ts, by the name that a schema calls. */
export const SCHEMA_HELPERS = {
  rule: {
    code: `/** A check with a name, which errors show and mocks read. */
function rule<Value>(type: string, test: (value: Value) => boolean): v.GenericValidation<Value> {
  return { ...v.check(test, \`Invalid \${type.replace(/_/g, ' ')}\`), type }
}
`,
  },
  anyObject: {
    code: `/** As \`v.objectWithRest\`, which would take a list, and would overlook the keys below. */
function anyObject(fields: v.ObjectEntries, rest: v.GenericSchema, isRecord = false): v.GenericSchema {
  const usual = v.objectWithRest(fields, rest)
  const keys = ['constructor', 'prototype', ...(rest.type === 'never' ? ['__proto__'] : [])]
  // \`v.pick\` and its like copy a schema, with other entries.
  function choose(this: typeof usual, value: unknown): v.GenericSchema {
    // As a record, a Date or a Map would pass for an empty one.
    const kind: unknown = isRecord && value && Object.getPrototypeOf(value)
    if (Array.isArray(value) || (kind && Object.getPrototypeOf(kind)))
      return v.never(({ received }) => \`Invalid type: Expected Object but received \${received}\`)
    let { entries } = this
    for (const key of keys) if (Object.prototype.hasOwnProperty.call(value ?? {}, key)) entries = { [key]: rest, ...entries }
    return entries === fields ? usual : v.objectWithRest(entries, rest)
  }
  return Object.assign(v.lazy(choose), { type: usual.type, expects: usual.expects, entries: fields, rest })
}
`,
  },
  object: {
    needs: ['anyObject'],
    code: `/** It keeps the fields that the spec does not list. */
function object<Fields extends v.ObjectEntries>(fields: Fields): v.ObjectSchema<Fields, undefined> {
  return anyObject(fields, v.unknown()) as v.ObjectSchema<Fields, undefined>
}
`,
  },
  strictObject: {
    needs: ['anyObject', 'rule'],
    code: `/** It reports each field that the spec does not list. */
function strictObject<Fields extends v.ObjectEntries>(fields: Fields): v.ObjectSchema<Fields, undefined> {
  const unlisted = v.pipe(v.unknown(), rule('unlisted_field', () => false))
  return anyObject(fields, { ...v.lazy(() => unlisted), type: 'never' }) as v.ObjectSchema<Fields, undefined>
}
`,
  },
  objectWithRest: {
    needs: ['anyObject'],
    code: `/** Valibot's own type would refuse a listed field that is unlike the rest. */
function objectWithRest<Fields extends v.ObjectEntries, Rest extends v.GenericSchema>(fields: Fields, rest: Rest) {
  type Listed = v.ObjectSchema<Fields, undefined>
  return anyObject(fields, rest) as Listed & v.GenericSchema<
    v.InferInput<Listed> & { [key: string]: v.InferInput<Rest | Fields[keyof Fields]> },
    v.InferOutput<Listed> & { [key: string]: v.InferOutput<Rest> }
  >
}
`,
  },
  record: {
    needs: ['anyObject'],
    code: `function record<Rest extends v.GenericSchema>(rest: Rest) {
  return anyObject({}, rest, true) as v.GenericSchema<{ [key: string]: v.InferInput<Rest> }, { [key: string]: v.InferOutput<Rest> }>
}
`,
  },
  allOf: {
    code: `/** As \`v.intersect\`, which would compare its parts' values to their full depth. */
function allOf<const Parts extends v.IntersectOptions>(parts: Parts): v.IntersectSchema<Parts, undefined> {
  const check = v.rawCheck(({ dataset, config }) => {
    const results = parts.map((part) => v.safeParse(part, dataset.value, config as object))
    const issues = results.flatMap((result) => result.issues ?? []).slice(0, config.abortEarly ? 1 : undefined)
    const [given, value, ...others] = [dataset.value, ...results.map(({ output }) => output)] as { [key: string]: unknown }[]
    // A field is taken from the part that has checked it, and so has copied it.
    if (given && value && value !== given)
      for (const other of others) for (const key in value) if (other && other[key] !== given[key] && value[key] === given[key]) value[key] = other[key]
    // \`addIssue\` would lose an issue's type.
    Object.assign(dataset, { value, typed: results.every(({ typed }) => typed) }, issues.length > 0 && { issues })
  })
  const schema = v.pipe(v.unknown(), check)
  const { type, expects } = v.intersect(parts)
  return Object.assign(v.lazy(() => schema), { type, expects, options: parts }) as never
}
`,
  },
  minItems: {
    code: `type shorter<Items, Least> = Items extends { length: Least }
  ? never
  : Items extends readonly [...infer Start extends v.GenericSchema[], unknown]
    ? v.StrictTupleSchema<Start, undefined> | shorter<Start, Least>
    : never

/** A tuple that may end early, where Valibot would fill in the missing items. */
function minItems<Least extends number, Whole extends v.GenericSchema & { items: v.TupleItems; rest?: unknown }>(least: Least, whole: Whole) {
  type Lengths = shorter<Whole['items'], Least> | Whole
  const { type, expects, items, rest } = whole
  const schema = v.lazy((value) =>
    Array.isArray(value) && value.length < items.length ? v.strictTuple(items.slice(0, globalThis.Math.max(value.length, least))) : whole,
  )
  Object.assign(schema, { type, expects, rest, items: items.map((item, at) => (at < least ? item : v.optional(item))) })
  return schema as v.GenericSchema as v.GenericSchema<v.InferInput<Lengths>, v.InferOutput<Lengths>>
}
`,
  },
  lazy: {
    code: `/** As \`v.lazy\`, which would build the schema again for each value. */
function lazy(build: () => v.GenericSchema): v.GenericSchema {
  let schema: v.GenericSchema | undefined
  return v.lazy(() => (schema ??= build()))
}
`,
  },
  described: {
    code: `${EXAMPLES_BY_KEY}
export function described<Schema extends v.GenericSchema>(schema: Schema, key: string): Schema {
  const piped = v.pipe(schema, v.metadata(examplesAt(key)))
  // \`v.pick\` and its like cannot change a piped object. They copy this one without its pipe.
  return ('entries' in schema ? Object.defineProperty({ ...schema }, 'pipe', { value: piped.pipe }) : piped) as Schema
}
`,
  },
  number: {
    code: `function number(): v.GenericSchema<number> {
  return v.pipe(v.number(), v.finite())
}
`,
  },
  integer: {
    code: `function integer(): v.GenericSchema<number> {
  return v.pipe(v.number(), v.safeInteger())
}
`,
  },
  multipleOf: {
    code: `/** As \`v.multipleOf\`, for which 0.3 is no multiple of 0.1. */
function multipleOf(step: number): v.GenericValidation<number> {
  const { abs, max, round } = globalThis.Math
  const isWhole = (ratio: number) => abs(ratio - round(ratio)) < 2 ** -50 * max(abs(ratio), 1)
  const check = v.rawCheck<number>(({ dataset, addIssue }) => {
    if (dataset.typed && !isWhole(dataset.value / step)) addIssue({ message: 'Invalid multiple of' })
  })
  return Object.assign(check, { type: 'multiple_of', requirement: step })
}
`,
  },
  isDay: {
    code: `function isDay(text: string): boolean {
  return /^\\d{4}-\\d\\d-\\d\\d$/.test(text) && new globalThis.Date(text).getUTCDate() === globalThis.Number(text.slice(8))
}
`,
  },
  isTime: {
    code: `/** The offset may be missing, and then the seconds too. */
function isTime(text: string): boolean {
  return /^T([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d(\\.\\d+)?(Z|[+-]([01]\\d|2[0-3]):[0-5]\\d)?)?$/.test(text)
}
`,
  },
  isoDate: format('isoDate', 'iso_date', 'isDay(text)', ['isDay']),
  isoTimestamp: format(
    'isoTimestamp',
    'iso_timestamp',
    'isDay(text.slice(0, 10)) && isTime(text.slice(10))',
    ['isDay', 'isTime'],
  ),
  email: format('email', 'email', '/^[^\\s@"]{1,64}@[^\\s@]{1,255}$/u.test(text)'),
  uuid: format('uuid', 'uuid', '/^[\\da-f]{8}(-[\\da-f]{4}){4}[\\da-f]{8}$/i.test(text)'),
  ipv6: format('ipv6', 'ipv6', '/^[\\da-f:.]+$/i.test(text) && v.url().requirement(`http://[${text}]`)'),
  ipv4: {
    code: `function ipv4(): v.GenericSchema<string> {
  return v.pipe(v.string(), v.ipv4())
}
`,
  },
  url: {
    code: `function url(): v.GenericSchema<string> {
  const check = v.url()
  return v.pipe(v.string(), { ...check, requirement: (text: string) => check.requirement(text.trim()) })
}
`,
  },
  choosing: {
    code: `/** A union that runs only the option that \`choose\` gives for a value. With none, it tries them all. */
function choosing<const Options extends v.UnionOptions>(options: Options, choose: (value: unknown) => v.GenericSchema | undefined) {
  const all = v.union(options)
  const { type, expects } = all
  return Object.assign(v.lazy((value) => choose(value) ?? all), { type, expects, options, choose }) as unknown as typeof all
}
`,
  },
  oneOf: {
    needs: ['choosing'],
    code: `/** As \`v.variant\`, which takes no recursive option. \`values\` has the tags of each option. */
function oneOf<const Options extends v.UnionOptions>(tag: string, values: unknown[][], options: Options, mayLack = false) {
  const byValue = new globalThis.Map(values.flatMap((some, at) => some.map((value) => [value, options[at]])))
  const noOption = v.object({ [tag]: v.picklist(values.flat() as string[]) })
  return choosing(options, (value) => {
    const given = (value as { [key: string]: unknown } | null | undefined)?.[tag]
    return mayLack && given === undefined ? undefined : (byValue.get(given) ?? noOption)
  })
}
`,
  },
  objectOr: {
    needs: ['choosing'],
    code: `/** A union in which only one option takes objects. An object's issues are that option's own. */
function objectOr<const Options extends v.UnionOptions>(at: number, options: Options) {
  const isObject = (value: unknown) => Object.prototype.toString.call(value) === '[object Object]'
  return choosing(options, (value) => (isObject(value) ? options[at] : undefined))
}
`,
  },
  renamed: {
    code: `${RENAMING_HELPERS}
/** The app reads and writes the names on the left, and the wire has those on the right. */
function renamed<const Names extends { [name: string]: string }, Schema extends v.GenericSchema>(
  names: Names,
  build: (onWire: <Fields>(fields: Fields) => Fields) => Schema,
): v.GenericSchema<spelled<v.InferInput<Schema>, Names>, v.InferOutput<Schema>> {
  const onWire = renamer(Object.entries(names))
  const inApp = renamer(Object.entries(names).map(([name, wire]) => [wire, name]))
  return v.pipe(build(onWire) as v.GenericSchema, Object.assign(v.transform(inApp), { onWire })) as never
}
`,
  },
  dateTime: {
    needs: ['isoTimestamp'],
    code: `/** A time with no offset is read as UTC. */
function dateTime(): v.GenericSchema<string, globalThis.Date> {
  const decode = (text: string) => new globalThis.Date(/(Z|[+-]\\d\\d:\\d\\d)$/.test(text) ? text : \`\${text}Z\`)
  const encode = (date: unknown) => (v.is(v.date(), date) ? date.toISOString() : undefined)
  return Object.assign(v.pipe(isoTimestamp(), v.transform(decode)), { encode })
}
`,
  },
  int64: {
    needs: ['integer'],
    code: `function int64(schema: v.GenericSchema<bigint>): v.GenericSchema<number | bigint, bigint> {
  const decode = (value: number | bigint) => globalThis.BigInt(value)
  const encode = (value: unknown) => (typeof value === 'bigint' ? value : undefined)
  return Object.assign(v.pipe(v.union([integer(), v.bigint()]), v.transform(decode), schema), { encode })
}
`,
  },
  int64Text: {
    code: `function int64Text(): v.GenericSchema<string, bigint> {
  const decode = (text: string) => globalThis.BigInt(text)
  const encode = (value: unknown) => (typeof value === 'bigint' ? value.toString() : undefined)
  return Object.assign(v.pipe(v.string(), v.regex(/^-?\\d{1,20}$/), v.transform(decode)), { encode })
}
`,
  },
  wideNumber: {
    code: `/** A float that is written as a long run of digits is parsed as a bigint. */
function wideNumber(schema: v.GenericSchema<number>): v.GenericSchema<number | bigint, number> {
  const decode = (value: number | bigint) => globalThis.Number(value)
  const encode = (value: unknown) => (typeof value === 'number' ? value : undefined)
  return Object.assign(v.pipe(v.union([schema, v.bigint()]), v.transform(decode), schema), { encode })
}
`,
  },
} satisfies Record<string, Helper>

export type HelperName = keyof typeof SCHEMA_HELPERS

/** The code of these helpers, and of those that they call. */
export function helpersFor(names: Iterable<HelperName>): string[] {
  const all: Record<string, Helper> = SCHEMA_HELPERS
  const wanted = new Set<string>(names)
  for (const name of wanted) for (const needed of all[name]!.needs ?? []) wanted.add(needed)
  return Object.entries(all).flatMap(([name, { code }]) => (wanted.has(name) ? [code] : []))
}

/** For requests.ts. Valibot cannot run a schema backwards, so this follows a value down to each `encode`. */
export const ENCODING_HELPERS = `/** The parts of a Valibot schema that lead to others. */
interface schemaParts {
  encode?: (value: unknown) => unknown
  getter?: () => schemaParts
  choose?: (value: unknown) => schemaParts | undefined
  pipe?: [schemaParts, { onWire?: (value: unknown) => unknown }?]
  wrapped?: schemaParts
  options?: (schemaParts & v.GenericSchema)[]
  item?: schemaParts
  items?: schemaParts[]
  entries?: { [key: string]: schemaParts }
  rest?: schemaParts
  type: string
}

/** What cannot be encoded becomes a symbol, which the schema then refuses at its place. */
function toWire(schema: schemaParts | undefined, value: unknown): unknown {
  if (!schema || value === undefined || value === null) return value
  const { encode, pipe, options = [], item, items, entries, rest } = schema
  if (encode) return encode(value) ?? Symbol('a value of another type')
  if (pipe) return toWire(pipe[0], pipe[1]?.onWire?.(value) ?? value)
  const inner = schema.type === 'lazy' ? schema.getter?.() : (schema.choose?.(value) ?? schema.wrapped)
  if (inner) return toWire(inner, value)
  if (schema.type === 'union') {
    for (const option of options) {
      const wire = toWire(option, value)
      if (v.is(option, wire)) return wire
    }
    return Symbol('a value that fits no option')
  }
  if (Array.isArray(value)) return value.map((one, index) => toWire(item ?? items?.[index] ?? rest, one))
  if (!entries || typeof value !== 'object') return value
  // A Date or a Map stays, for a record to refuse.
  if (rest?.type !== 'never' && Object.keys({ ...entries, ...value }).length === 0) return value
  const schemaAt = (key: string) => (Object.prototype.hasOwnProperty.call(entries, key) ? entries[key] : rest)
  // Valibot would not check this key, unless it is forbidden.
  const fields = Object.entries(value).filter(([key]) => key !== '__proto__' || schemaAt(key)?.type === 'never')
  return Object.fromEntries(fields.map(([key, one]) => [key, toWire(schemaAt(key), one)]))
}

function converted<Schema extends v.GenericSchema>(schema: Schema) {
  return encoded(schema as v.GenericSchema<unknown, v.InferOutput<Schema>>, (value) => toWire(schema, value))
}
`
