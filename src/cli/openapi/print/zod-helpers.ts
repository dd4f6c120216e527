// Code that Zod output carries. Globals go through `globalThis`, because a spec may name a schema `Date` or `JSON`.
import { RENAMING_HELPERS } from './composites.ts'
import { EXAMPLES_BY_KEY } from './examples.ts'

export const DESCRIBED = `${EXAMPLES_BY_KEY}
export function described<Schema extends z.ZodType>(schema: Schema, key: string): Schema {
  return schema.meta(examplesAt(key))
}
`

/** For schemas.ts, by the name that a schema calls. */
export const SCHEMA_HELPERS = {
  object: `/** As \`z.object\`, but it keeps the fields that the spec does not list. */
function object<Fields extends z.ZodRawShape>(fields: Fields): z.ZodObject<Fields> {
  return z.looseObject(fields)
}
`,
  objectWithRest: `/** As \`catchall\`, whose own type would refuse a listed field that is unlike the rest. */
function objectWithRest<Fields extends z.ZodRawShape, Rest extends z.ZodType>(fields: Fields, rest: Rest) {
  return z.object(fields).catchall(rest) as unknown as z.ZodObject<
    Fields,
    { out: { [key: string]: z.output<Rest> }; in: { [key: string]: z.input<Rest | Fields[keyof Fields]> } }
  >
}
`,
  oneOf: `/** As \`z.discriminatedUnion\`, whose own type would refuse a recursive option. */
function oneOf<const Options extends readonly z.ZodType[]>(tag: string, options: Options): z.ZodUnion<Options> {
  return z.discriminatedUnion(tag, options as never) as never
}
`,
  oneOfAny: `/** A value with the tag has its option chosen, and one without tries them all. An older Zod always tries them all. */
function oneOfAny<const Options extends readonly z.ZodType[]>(tag: string, options: Options): z.ZodUnion<Options> {
  const option = (value: number) => z.object({ tag: z.literal(value).optional() })
  try {
    z.discriminatedUnion('tag', [option(1), option(2)]).parse({ tag: 1 })
  } catch {
    return z.union(options)
  }
  return z.discriminatedUnion(tag, options as never, { unionFallback: true }) as never
}
`,
  objectOr: `/** A union in which only one option takes objects. An object's issues are that option's own. */
function objectOr<const Options extends readonly z.ZodType[]>(at: number, options: Options): z.ZodUnion<Options> {
  function when({ value, issues }: z.core.ParsePayload): boolean {
    const [issue] = issues
    const isObject = typeof value === 'object' && value && !Array.isArray(value)
    const own = isObject && issue?.code === 'invalid_union' && !issue.path?.length && issue.errors[at]
    if (own) Object.assign(issues, own)
    return false
  }
  return z.union(options).refine(() => true, { when })
}
`,
  renamed: `${RENAMING_HELPERS}
/** The app reads and writes the names on the left, and the wire has those on the right. */
function renamed<const Names extends { [name: string]: string }, Schema extends z.ZodType>(
  names: Names,
  build: (onWire: <Fields>(fields: Fields) => Fields) => Schema,
): z.ZodType<z.output<Schema>, spelled<z.input<Schema>, Names>> {
  const encode = renamer(Object.entries(names))
  const decode = renamer(Object.entries(names).map(([name, wire]) => [wire, name]))
  return z.codec(build(encode) as z.ZodType, z.unknown(), { decode, encode }) as never
}
`,
  url: `/** As \`z.url\`, which would change the text, and in each version in another way. */
function url() {
  const usual = z.url()
  return z.stringFormat('url', (text) => usual.safeParse(text.trim()).success)
}
`,
  dateTime: `/** A time with no offset is read as UTC. */
function dateTime() {
  return z.codec(z.iso.datetime({ offset: true, local: true }), z.date(), {
    decode: (text) => new globalThis.Date(/(Z|[+-]\\d\\d:\\d\\d)$/.test(text) ? text : \`\${text}Z\`),
    encode: (date) => date.toISOString(),
  })
}
`,
  int64: `function int64(schema: z.ZodBigInt) {
  return z.codec(z.union([z.int(), z.bigint()]), schema, {
    decode: (value) => globalThis.BigInt(value),
    encode: (value) => value,
  })
}
`,
  int64Text: `function int64Text() {
  return z.codec(z.string().regex(/^-?\\d{1,20}$/), z.bigint(), {
    decode: (text) => globalThis.BigInt(text),
    encode: (value) => value.toString(),
  })
}
`,
  wideNumber: `/** A float that is written as a long run of digits is parsed as a bigint. */
function wideNumber(schema: z.ZodNumber) {
  return z.codec(z.union([schema, z.bigint()]), schema, {
    decode: (value) => globalThis.Number(value),
    encode: (value) => value,
  })
}
`,
}

/** For requests.ts. */
export const ENCODING_HELPERS = `/** Zod gives an object's keys in the schema's order. They are sent in the order in which they were written. */
function inOrderOf(given: unknown, wire: unknown): unknown {
  if (given === wire || typeof wire !== 'object' || !wire) return wire
  const written = Object.entries((given ?? {}) as { [key: string]: unknown })
  if (Array.isArray(wire)) return wire.map((item: unknown, at) => inOrderOf(written[at]?.[1], item))
  const letters = (key: string) => key.toLowerCase().replace(/[-_ ]/g, '')
  const places = new globalThis.Map([...written.map(([key], at) => [letters(key), at] as const), ...written.map(([key], at) => [key, at] as const)])
  const placed = Object.entries(wire).map(([key, value]: [string, unknown]) => ({ key, value, at: places.get(key) ?? places.get(letters(key)) ?? 0 }))
  return Object.fromEntries(placed.sort((a, b) => a.at - b.at).map(({ key, value, at }) => [key, inOrderOf(written[at]?.[1], value)]))
}

function converted<Schema extends z.ZodType>(schema: Schema) {
  function safeEncode(value: z.output<Schema>) {
    const result = schema.safeEncode(value)
    return result.success ? { ...result, data: inOrderOf(value, result.data) } : result
  }
  const safeEncodeAsync = (value: z.output<Schema>) => schema.safeEncodeAsync(value)
  return encoded({ '~standard': schema['~standard'], safeEncode, safeEncodeAsync } as unknown as z.ZodType<z.output<Schema>>)
}
`
