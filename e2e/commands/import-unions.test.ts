import { describe, expect, test } from 'vitest'
import { content, expectToCompile, imported, ref, runApp, specOf } from '../package/importer.ts'

const KINDS = ['a', 'b', 'c', 'd']
const object = (properties, required = Object.keys(properties)) => ({ type: 'object', properties, required })
const children = (name) => ({ type: 'array', items: ref(name) })
const text = { type: 'string' }
const refs = (name) => KINDS.map((kind) => ref(name + kind))
const discriminator = (name) => ({
  propertyName: 'node_type',
  mapping: Object.fromEntries(KINDS.map((kind) => [kind, ref(name + kind).$ref])),
})
const family = (name, whole, kindOf) => ({
  [name]: whole,
  ...Object.fromEntries(KINDS.map((kind, at) => [name + kind, kindOf(kind, at)])),
})
const node = (name, tag, more = {}) =>
  object({ children: children(name), label: text, node_type: tag, ...more })

/** Each takes `{ children, label, node_type, version }`, and its last option is `d`. */
const TREES = {
  ...family('Mapped', { oneOf: refs('Mapped'), discriminator: discriminator('Mapped') }, () =>
    node('Mapped', text),
  ),
  ...family('Both', { oneOf: refs('Both'), discriminator: discriminator('Both') }, (kind) =>
    node('Both', { const: kind }),
  ),
  ...family('Constant', { anyOf: refs('Constant') }, (kind) =>
    node('Constant', { enum: [kind, `${kind}2`] }),
  ),
  ...family('Nullable', { oneOf: refs('Nullable') }, (kind) => ({
    ...node('Nullable', { const: kind }),
    nullable: true,
  })),
  ...family('Optional', { anyOf: refs('Optional') }, (kind) => ({
    ...node('Optional', { const: kind }),
    required: ['label'],
  })),
  ...family('WithText', { oneOf: [text, ...refs('WithText')] }, (kind) => node('WithText', { const: kind })),
  ...family('TwoTags', { oneOf: refs('TwoTags') }, (_, at) =>
    node('TwoTags', { const: at < 2 ? 'a' : 'd' }, { version: { const: at % 2 } }),
  ),
  ...family(
    'Parent',
    { ...node('Parent', text), oneOf: refs('Parent'), discriminator: discriminator('Parent') },
    () => ({
      allOf: [ref('Parent'), object({ children: children('Parent') })],
    }),
  ),
  ...family('Nested', { oneOf: [ref('NestedFirst'), { oneOf: refs('Nested').slice(2) }] }, (kind) =>
    node('Nested', { const: kind }),
  ),
  NestedFirst: { oneOf: refs('Nested').slice(0, 2) },
  ...family('Inline', ref('Inlined'), () => ({
    allOf: [
      object({ label: text, node_type: text }),
      object({
        children: { type: 'array', items: { oneOf: refs('Inline'), discriminator: discriminator('Inline') } },
      }),
    ],
  })),
  Restated: {
    allOf: [node('Restated', text), object({ children: { ...children('Restated'), maxItems: 9 } })],
  },
}
const NAMES = [
  'Mapped',
  'Both',
  'Constant',
  'Nullable',
  'Optional',
  'WithText',
  'TwoTags',
  'Parent',
  'Nested',
  'Inline',
  'Restated',
]
const DEPTH = 12

describe.each(['zod', 'valibot', 'zod --keys camel', 'valibot --keys camel'])('%s', (line) => {
  const flags = line.split(' ')

  test('a recursive union looks at each node once, and names the field at fault', async () => {
    const paths = NAMES.map((name) => [
      `/${name}`,
      { put: { operationId: `put${name}`, requestBody: content(ref(name)) } },
    ])
    const { folder, output } = await imported(specOf(Object.fromEntries(paths), TREES), '--schemas', ...flags)
    expect(output.match(/the schema \w+/g)).toEqual(['the schema Optional'])
    await expectToCompile(folder)
    const results = await runApp(
      folder,
      `
      import { fake } from 'request-group/mock/generate'
      import * as all from './api/index.ts'
      let reads = 0
      const tree = (depth, leaf, tag = 'node_type') => ({
        get label() { return depth === 0 ? (reads++, leaf) : 'x' },
        children: depth === 0 ? [] : [tree(depth - 1, leaf, tag)],
        [tag]: 'd',
        version: 1,
      })
      const results = {}
      for (const name of ${JSON.stringify(NAMES)}) {
        const { validate } = all[name]['~standard']
        const placesIn = (value) => validate(value).issues?.map(({ path }) => path.map((step) => step.key ?? step).join('.'))
        reads = 0
        const places = [placesIn(tree(${DEPTH}, 'x')), placesIn(tree(${DEPTH}, 1))]
        let sent
        const body = tree(${DEPTH}, 'x', '${flags.length > 1 ? 'nodeType' : 'node_type'}')
        await all.client.send(new all['Put' + name]({ body }), {
          baseUrl: 'http://localhost',
          fetch: async (request) => ((sent = await request.text()), new Response()),
        })
        const count = reads
        results[name] = { places, count, isSent: sent === JSON.stringify(tree(${DEPTH}, 'x')), isFaked: !placesIn(fake(all[name])) }
      }
      console.log(JSON.stringify(results))`,
    )
    for (const name of NAMES) {
      const { count, ...result } = results[name]
      expect({ name, ...result }).toEqual({
        name,
        places: [null, [`${'children.0.'.repeat(DEPTH)}label`]],
        isSent: true,
        isFaked: true,
      })
      // Zod runs a schema with a check twice when it sends a value. A doubling at each depth would give thousands.
      expect(count).toBeLessThan(4 * DEPTH)
    }
  })
})

test.each(['zod', 'valibot'])(
  'with %s, a union takes what it took when it tried every option',
  async (library) => {
    const { folder } = await imported(specOf({}, TREES), '--schemas', library)
    const verdicts = await runApp(
      folder,
      `import * as all from './api/index.ts'
    const node = (more) => ({ children: [], label: 'x', ...more })
    const placeIn = (schema, value) => schema['~standard'].validate(value).issues?.[0].path?.map((step) => step.key ?? step).join() ?? !schema['~standard'].validate(value).issues
    console.log(JSON.stringify({
      unknownTag: placeIn(all.Mapped, node({ node_type: 'constructor' })),
      noTag: placeIn(all.Both, node()),
      secondValue: placeIn(all.Constant, node({ node_type: 'b2' })),
      secondTag: placeIn(all.TwoTags, node({ node_type: 'a', version: 2 })),
      passes: [placeIn(all.Nullable, null), placeIn(all.Optional, node()), placeIn(all.WithText, 'x')],
      refused: [null, 1, [], undefined].map((value) => placeIn(all.Both, value) !== true),
      restatedLimit: placeIn(all.Restated, node({ node_type: 'a', children: Array(10).fill(node({ node_type: 'a' })) })),
    }))`,
    )
    expect(verdicts).toEqual({
      unknownTag: 'node_type',
      noTag: 'node_type',
      secondValue: true,
      secondTag: 'version',
      passes: [true, true, true],
      refused: [true, true, true, true],
      restatedLimit: 'children',
    })
  },
)

test('a union is named if no tag can keep it from doubling, and only then', async () => {
  const schemas = {
    Menu: {
      oneOf: [object({ url: text, items: children('Menu') }), object({ id: text, items: children('Menu') })],
    },
    Lists: { anyOf: [children('Lists'), { ...children('Lists'), maxItems: 2 }] },
    Maps: { anyOf: [object({ next: ref('Maps') }), { additionalProperties: ref('Maps') }] },
    Filter: { oneOf: [object({ and: children('Filter') }), object({ or: children('Filter') }), text] },
    Json: { anyOf: [text, children('Json'), { additionalProperties: ref('Json') }] },
    Page: { oneOf: [object({ top: ref('Menu'), a: text }), object({ top: ref('Menu'), b: text })] },
  }
  const { output, status } = await imported(specOf({}, schemas), '--schemas', 'valibot')
  expect(status).toBe(0)
  expect(output.match(/(?<=the schema )\w+/g).toSorted()).toEqual(['Lists', 'Maps', 'Menu'])
  expect(output).toContain('the schema Menu: several of its options lead back to it through "items"')
  expect((await imported(specOf({}, schemas))).output).not.toContain('the schema')
})
