// Code that Valibot output carries, where Valibot alone would answer otherwise than Zod does.
// Globals go through `globalThis`, because a spec may name a schema `Date` or `URL`.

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
    code: `/** As \`v.objectWithRest\`, which would take a list, and would drop the keys \`constructor\` and \`prototype\`. */
function anyObject(fields: v.ObjectEntries, rest: v.GenericSchema, isRecord = false): v.GenericSchema {
  const schema = v.objectWithRest(fields, rest)
  const run = schema['~run']
  return Object.assign(schema, {
    '~run'(this: typeof schema, dataset: v.UnknownDataset, config: v.Config<v.BaseIssue<unknown>>) {
      // As a record, a Date or a Map would pass for an empty one.
      const kind = dataset.value && Object.getPrototypeOf(dataset.value)
      if (Array.isArray(dataset.value) || (isRecord && kind && Object.getPrototypeOf(kind)))
        return v.never(({ received }) => \`Invalid type: Expected Object but received \${received}\`)['~run'](dataset, config)
      let { entries } = this
      for (const key of ['constructor', 'prototype'])
        if (Object.prototype.hasOwnProperty.call(dataset.value ?? {}, key)) entries = { [key]: rest, ...entries }
      return run.call(entries === this.entries ? this : { ...this, entries }, dataset, config)
    },
  })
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
    code: `/** It reports each field that the spec does not list, so that \`allOf\` can weigh them. */
function strictObject<Fields extends v.ObjectEntries>(fields: Fields): v.ObjectSchema<Fields, undefined> {
  const unlisted = v.pipe(v.unknown(), rule('unlisted_field', () => false))
  return anyObject(fields, { ...v.never(), '~run': unlisted['~run'] }) as v.ObjectSchema<Fields, undefined>
}
`,
  },
  objectWithRest: {
    needs: ['anyObject'],
    code: `/** Valibot's own type would refuse a listed field that is unlike the rest. */
function objectWithRest<Fields extends v.ObjectEntries, Rest extends v.GenericSchema>(fields: Fields, rest: Rest) {
  type Listed = v.ObjectSchema<Fields, undefined>
  return anyObject(fields, rest) as v.GenericSchema<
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
    code: `/** As \`v.intersect\`, but a field is unlisted only if every part says so. */
function allOf<const Parts extends v.IntersectOptions>(parts: Parts): v.IntersectSchema<Parts, undefined> {
  const unlisted = ({ type, path }: v.BaseIssue<unknown>): unknown =>
    type === 'unlisted_field' && path?.length === 1 ? path[0].key : undefined
  return Object.assign(v.intersect(parts), {
    '~run'({ value }: v.UnknownDataset, config: v.Config<v.BaseIssue<unknown>>) {
      const results = parts.map((part) => part['~run']({ value }, config))
      const stands = (issue: v.BaseIssue<unknown>): boolean =>
        unlisted(issue) === undefined ||
        results.every(({ issues }) => issues?.some((other) => unlisted(other) === unlisted(issue)))
      const issues = results.flatMap((result) => result.issues?.filter(stands) ?? [])
      return { value, typed: results.every(({ typed }) => typed), ...(issues.length > 0 && { issues }) }
    },
  })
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
    code: `function described<Schema extends v.GenericSchema>(schema: Schema, metadata: { examples: unknown[] }): Schema {
  return v.pipe(schema, v.metadata(metadata)) as unknown as Schema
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
    needs: ['rule'],
    code: `/** As \`v.multipleOf\`, for which 0.3 is no multiple of 0.1. */
function multipleOf(step: number): v.GenericValidation<number> {
  const { abs, max, round } = globalThis.Math
  const isWhole = (ratio: number) => abs(ratio - round(ratio)) < 2 ** -50 * max(abs(ratio), 1)
  const check = rule('multiple_of', (value: number) => isWhole(value / step))
  return Object.assign({}, check, { requirement: step, '~run': check['~run'].bind(check) })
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
  return v.pipe(v.string(), v.url())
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
  pipe?: [schemaParts]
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
  const { encode, options = [], item, items, entries, rest } = schema
  if (encode) return encode(value) ?? Symbol('a value of another type')
  const inner = schema.pipe?.[0] ?? schema.getter?.() ?? schema.wrapped
  if (inner) return toWire(inner, value)
  if (schema.type === 'union') {
    const fitting = options.find((option) => v.is(option, toWire(option, value)))
    return fitting ? toWire(fitting, value) : Symbol('a value that fits no option')
  }
  if (Array.isArray(value)) return value.map((one, index) => toWire(item ?? items?.[index] ?? rest, one))
  if (!entries || typeof value !== 'object' || Object.keys(value).length === 0) return value
  const schemaAt = (key: string) => (Object.prototype.hasOwnProperty.call(entries, key) ? entries[key] : rest)
  return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, toWire(schemaAt(key), one)]))
}

function converted<Schema extends v.GenericSchema>(schema: Schema) {
  return encoded(schema as v.GenericSchema<unknown, v.InferOutput<Schema>>, (value) => toWire(schema, value))
}
`
