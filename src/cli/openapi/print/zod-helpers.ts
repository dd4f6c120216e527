// Code that Zod output carries. Globals go through `globalThis`, because a spec may name a schema `Date` or `JSON`.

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
