// Specs whose reply is a tree of eight kinds of node, and replies for them.
const KINDS = Array.from({ length: 8 }, (_, index) => `Kind${index}`)

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` })
const object = (properties: object) => ({ type: 'object', required: Object.keys(properties), properties })
const shared = { size: { type: 'integer' }, children: { type: 'array', items: ref('Tree') } }
const tag = (kind: string) => ({ kind: { type: 'string', const: kind } })
const own = (kind: string) => ({ [`of${kind}`]: { type: 'string' } })
const mapping = Object.fromEntries(KINDS.map((kind) => [kind, ref(kind).$ref]))
const discriminator = { propertyName: 'kind', mapping }

function specOf(schemaOf: (kind: string) => object, union: object = {}, more: object = {}): object {
  const reply = { description: 'A tree', content: { 'application/json': { schema: ref('Tree') } } }
  const kinds = Object.fromEntries(KINDS.map((kind) => [kind, schemaOf(kind)]))
  return {
    openapi: '3.1.0',
    info: { title: 'Trees', version: '1' },
    paths: { '/tree': { get: { operationId: 'getTree', responses: { 200: reply } } } },
    components: { schemas: { Tree: { oneOf: KINDS.map(ref), ...union }, ...kinds, ...more } },
  }
}

export const SPECS = {
  'a discriminator': specOf((kind) => object({ ...tag(kind), ...own(kind), ...shared }), { discriminator }),
  'a discriminator, last': specOf((kind) => object({ ...shared, ...own(kind), ...tag(kind) }), {
    discriminator,
  }),
  'a `const`': specOf((kind) => object({ ...shared, ...own(kind), ...tag(kind) })),
  'a base, through `allOf`': specOf(
    (kind) => ({ allOf: [ref('Base'), object(own(kind))] }),
    { discriminator },
    { Base: object({ kind: { type: 'string' }, ...shared }) },
  ),
  'no tag': specOf((kind) => object({ ...shared, ...own(kind) })),
}

function nodeOf(index: number, children: object[], size: unknown = 1): object {
  const kind = KINDS[index % KINDS.length]!
  return { kind, [`of${kind}`]: 'text', size, children }
}

function chain(length: number, isValid: boolean): object {
  let tree = nodeOf(7, [], isValid ? 1 : 'wrong')
  for (let index = 1; index < length; index++) tree = nodeOf(index, [tree])
  return tree
}

function fan(width: number, isValid: boolean): object {
  const branch = (_: unknown, index: number) => nodeOf(index, [chain(1, isValid || index < width - 1)])
  return nodeOf(7, Array.from({ length: width }, branch))
}

/** By how it grows. An invalid reply has one fault, in its last and deepest leaf. */
export const REPLIES = {
  deep: (times: number, isValid: boolean) => chain(10 * times, isValid),
  wide: (times: number, isValid: boolean) => fan(10 * times, isValid),
}
