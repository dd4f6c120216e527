// Generated Valibot schemas behave as Valibot's own do.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { compileAndRun, imported, ref, specOf } from '../package/importer.ts'

const text = { type: 'string' }
const listOf = (items, more = {}) => ({ type: 'array', items, ...more })
const closed = (properties) => ({ type: 'object', properties, additionalProperties: false })
const schemasIn = (folder) => readFileSync(join(folder, 'api/schemas.ts'), 'utf8')

const SAME = `type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false`

test("Valibot's methods work on any object, and only its public functions are called", async () => {
  const fields = { required: ['a', 'b'], properties: { a: text, b: { type: 'number', multipleOf: 0.1 } } }
  const schemas = {
    Open: { ...fields, example: { a: 'x', b: 1 } },
    Closed: { ...fields, additionalProperties: false, example: { a: 'x', b: 1 } },
    Rest: { ...fields, additionalProperties: { type: 'number' } },
    Both: { allOf: [closed({ a: text, c: text }), closed({ b: text, d: text })] },
  }
  const { folder } = await imported(specOf({}, schemas), '--schemas', 'valibot')
  expect(schemasIn(folder)).not.toContain('~')
  const uses = ['Open', 'Closed', 'Rest'].map(
    (name) => `[
      v.parse(v.pick(${name}, ['a']), { a: 'x' }).a.length,
      v.is(v.omit(${name}, ['a']), { b: 0.3 }),
      v.is(v.partial(${name}), {}),
      v.is(v.partial(${name}), []),
      v.is(v.required(v.partial(${name})), {}),
      v.keyof(${name}).options,
      v.is(${name}.entries.b, 0.35),
      v.safeParse(v.partial(${name}), { constructor: 1 }).issues?.[0].type ?? v.parse(v.partial(${name}), { constructor: 1 }),
    ]`,
  )
  const app = `import * as v from 'valibot'
    import { Both, Closed, Open, Rest } from './api/index.js'
    const values = [{ a: '', b: '', c: '', d: '' }, { d: '', e: '' }, { a: '', b: 1 }, { b: '', c: 1 }]
    const issues = v.safeParse(Both, { a: 1, b: '', e: '' }).issues?.map((issue) => [v.getDotPath(issue), issue.type])
    console.log(JSON.stringify([${uses}, values.map((value) => v.is(Both, value)), issues, v.getMetadata(Open)]))`
  const answers = (last) => [1, true, true, false, false, ['a', 'b'], false, last]
  expect(await compileAndRun(folder, app)).toEqual([
    answers({ constructor: 1 }),
    answers('unlisted_field'),
    answers({ constructor: 1 }),
    [true, false, false, false],
    [
      ['a', 'string'],
      ['e', 'unlisted_field'],
    ],
    { examples: [{ a: 'x', b: 1 }] },
  ])
})

test('a tuple that may end early, and an allOf that holds itself, read each value once', async () => {
  const nest = (depth) => (depth ? { prefixItems: [nest(depth - 1), text, text], items: false } : text)
  const kind = (more) => ({ allOf: [ref('Parent'), { properties: { children: listOf(ref('Kind'), more) } }] })
  const schemas = {
    Deep: nest(6),
    Pair: { prefixItems: [text, { type: 'boolean' }, text], minItems: 1, items: { type: 'null' } },
    Parent: { properties: { name: text, children: listOf(ref('Kind')) } },
    Kind: kind({ maxItems: 3 }),
  }
  const { folder } = await imported(specOf({}, schemas), '--schemas', 'valibot')
  expect(/const Deep [^]*type Deep /.exec(schemasIn(folder))![0].match(/v\.string\(\)/g)).toHaveLength(13)
  const app = `import * as v from 'valibot'
    import { Deep, Kind, Pair } from './api/index.js'
    ${SAME}
    const isSame: Same<Pair, [string] | [string, boolean] | [string, boolean, string, ...null[]]> = true
    function reads(schema: v.GenericSchema, holder: object, key: string, leaf: unknown, depth: number, wrap: (inner: unknown) => unknown) {
      let count = 0
      let value: unknown = Object.defineProperty(holder, key, { enumerable: true, get: () => (count++, leaf) })
      while (depth-- > 0) value = wrap(value)
      return [v.safeParse(schema, value).issues?.map(({ path }) => path?.length) ?? 'valid', count]
    }
    const pairs = [[], ['a'], ['a', true], ['a', 1], ['a', true, 'b', null], ['a', true, 'b', 1]]
    console.log(JSON.stringify([
      isSame,
      pairs.map((pair) => v.is(Pair, pair) && v.parse(Pair, pair)),
      ...['x', 1].map((leaf) => reads(Deep, [], '0', leaf, 5, (inner) => [inner, 'a', 'b'])),
      ...['x', 1].map((leaf) => reads(Kind, {}, 'name', leaf, 12, (inner) => ({ children: [inner] }))),
    ]))`
  expect(await compileAndRun(folder, app)).toEqual([
    true,
    [false, ['a'], ['a', true], false, ['a', true, 'b', null], false],
    ['valid', 1],
    [[6], 1],
    ['valid', 1],
    [[25], 1],
  ])
})
