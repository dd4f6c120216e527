// One rule for every place that a value can go: it is sent faithfully, or refused with its path.
import dayjs from 'dayjs'
import fc from 'fast-check'
import { form, methods, multipart, ndjson, queryStyle, requestGroup, typed } from 'request-group'
import { mutationOptions, queryKey } from 'request-group/query'
import { describe, expect, test } from 'vitest'
import { endpoint, failure, outgoing, request, seeded, serve } from '../../../e2e/support/index.ts'

const post = (format, body, settings?) =>
  outgoing(request({ method: 'POST', body: format }, { body }), settings)
const search = async (query, settings?) =>
  decodeURIComponent(new URL((await outgoing(request({ query: typed() }, { query }), settings)).url).search)
const deep = queryStyle({ objects: 'deep', arrays: 'index' })

class Hidden {
  #content
  constructor(content) {
    this.#content = content
  }
  read() {
    return this.#content
  }
}

class Filter {
  #status = 'done'
  limit = 1
  get status() {
    return this.#status
  }
}

describe('any value, at any depth', () => {
  // Each leaf has a mark that must be on the wire if the request is sent at all.
  const leaves = [
    ['markA', 'markA'],
    [7041, '7041'],
    [7042n, '7042'],
    [new Date('1987-01-01'), '1987-01-01T'],
    [dayjs('1988-06-06T12:00Z'), '1988-06-06T'],
    [new URL('http://marku.test'), 'marku.test'],
    [{ toJSON: () => 'markJ' }, 'markJ'],
    [new Set(['markS']), 'markS'],
    [new Map([['k', 'markM']]), 'markM'],
    [new URLSearchParams('k=markP'), 'markP'],
    [new File(['markF'], 'a.txt'), 'markF'],
    [new TextEncoder().encode('markB'), 'markB'],
    [new Hidden('markH'), 'markH'],
    [new Error('markE'), 'markE'],
    [/markR/, 'markR'],
    [Promise.resolve('markQ'), 'markQ'],
    [() => 'markC', 'markC'],
    [Symbol('markY'), 'markY'],
    [NaN, 'NaN'],
    [-Infinity, 'Infinity'],
    [new Date(NaN), 'Invalid'],
  ]
  const nested = fc
    .tuple(fc.constantFrom(...leaves), fc.array(fc.constantFrom('list', 'object'), { maxLength: 4 }))
    .map(([[leaf, mark], layers]) => ({
      value: layers.reduce((inner, layer) => (layer === 'list' ? ['x', inner] : { a: 1, b: inner }), leaf),
      mark,
    }))
  const params = { params: typed() }

  test.each([
    ['a path', (field) => outgoing(request({ path: '/{field}', ...params }, { params: { field } }))],
    [
      'a header’s template',
      (field) => outgoing(request({ headers: { a: '{field}' }, ...params }, { params: { field } })),
    ],
    ['a header', (field) => outgoing(request(), { headers: { field } })],
    ['a query', (field) => outgoing(request({ query: typed() }, { query: { field } }))],
    [
      'a deep query',
      (field) => outgoing(request({ query: typed() }, { query: { field } }), { serializeQuery: deep }),
    ],
    [
      'a comma query',
      (field) =>
        outgoing(request({ query: typed() }, { query: { field } }), {
          serializeQuery: queryStyle({ arrays: 'comma', objects: 'comma' }),
        }),
    ],
    ['JSON', (field) => post(typed(), { field })],
    [
      'JSON that is indented',
      (field) =>
        post(
          typed(),
          { field },
          {
            stringifyJson: (value) =>
              JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? `${item}` : item), 2),
          },
        ),
    ],
    ['NDJSON', (field) => post(ndjson(typed()), [{ field }])],
    ['a form', (field) => post(form(typed(), { serialize: deep }), { field })],
    ['multipart', (field) => post(multipart(typed()), { field })],
    ['multipart with brackets', (field) => post(multipart(typed(), { nested: 'brackets' }), { field })],
    ['multipart with dots', (field) => post(multipart(typed(), { nested: 'dots' }), { field })],
  ])('in %s is sent or refused', async (_, send) => {
    const outcomes = new Set()
    const property = fc.asyncProperty(nested, async ({ value, mark }) => {
      const result = await send(value).catch((error) => error)
      outcomes.add(result.kind ?? 'sent')
      const shown = result.kind
        ? result.message
        : `${decodeURIComponent(result.url)} ${[...result.headers]} ${await result.text()}`
      expect(shown).toContain(result.kind ? 'field' : mark)
    })
    await fc.assert(property, seeded)
    expect(outcomes).toEqual(new Set(['sent', 'request']))
  })
})

describe('JSON', () => {
  const circular = { a: {} }
  circular.a.b = circular

  test.each([
    [{ a: [{ tags: new Set([1]) }] }, /body\.a\.0\.tags is a Set.*stringifyJson/],
    [new FormData(), /body is a FormData.*multipart\(\)/],
    [{ f: new File([], 'a') }, /body\.f is a File.*multipart\(\)/],
    [{ id: 1n }, /body\.id is a bigint/],
    [circular, /body\.a\.b contains itself/],
  ])('refuses %o with its path and the fix', async (body, message) => {
    expect((await failure(post(typed(), body))).message).toMatch(message)
  })

  test('still sends what toJSON or stringifyJson handles, and what is really empty', async () => {
    const text = async (...args) => (await post(typed(), ...args)).text()
    const stringifyJson = (value) =>
      JSON.stringify(value, (_, item) => (item instanceof Set ? [...item] : item))
    class Tags extends Set {
      toJSON() {
        return [...this]
      }
    }
    class Dto {
      save = () => {}
    }
    expect(await text({ a: new Set([1]), b: {} }, { stringifyJson })).toBe('{"a":[1],"b":{}}')
    expect(await text([new Tags([1]), new Dto(), '{}', { toJSON: () => null }])).toBe('[[1],{},"{}",null]')
  })
})

describe('a query', () => {
  test('of a class sends its getters, at any depth', async () => {
    expect(await search(new Filter())).toBe('?limit=1&status=done')
    expect(await search({ f: new Filter() }, { serializeQuery: deep })).toBe('?f[limit]=1&f[status]=done')
    expect(await (await post(form(typed()), new Filter())).text()).toBe('limit=1&status=done')
  })

  test.each([new URLSearchParams('a=1'), new Map([['a', 1]]), new Hidden(1), 'a=1', [1]])(
    'that is %o is refused',
    async (query) => {
      expect((await failure(search(query))).message).toMatch(/query is a.*object of fields/)
    },
  )

  test('sends the text of toJSON in every style', async () => {
    const at = dayjs(0)
    for (const serializeQuery of [undefined, deep, queryStyle({ objects: 'comma' })]) {
      expect(await search({ at }, { serializeQuery })).toBe('?at=1970-01-01T00:00:00.000Z')
    }
  })

  test('refuses an item that its separator would split', async () => {
    const serializeQuery = queryStyle({ arrays: 'space' })
    expect((await failure(search({ a: ['x y'] }, { serializeQuery }))).message).toContain('"a" holds a space')
  })

  test('is as it was when its request was built, in the URL and in the key', async () => {
    const query = { tags: ['a'], range: { from: new Date(0) } }
    const call = request({ query: typed() }, { query })
    const { api } = await serve()
    const key = queryKey(api, call)
    query.tags.push('b')
    query.range.from.setFullYear(2000)
    expect(decodeURIComponent((await outgoing(call, { serializeQuery: deep })).url)).toMatch(
      /\?tags\[0]=a&range\[from]=1970/,
    )
    expect(queryKey(api, call)).toEqual(key)
  })
})

test('a placeholder that params allows may be a date or a list', async () => {
  const statics = { path: '/{at}/{ids}/{*rest}', headers: { 'x-ids': '{ids}' }, params: typed() }
  const sent = await outgoing(
    request(statics, { params: { at: new Date(0), ids: [4, 'a/b'], rest: ['c', 'd'] } }),
  )
  expect(sent.url).toBe('http://api.test/1970-01-01T00%3A00%3A00.000Z/4,a%2Fb/c/d')
  expect(sent.headers.get('x-ids')).toBe('4,a/b')
})

describe('a constructor’s arguments', () => {
  class Jobs extends endpoint({ path: '/{id}', query: typed(), operation: 'jobs' }) {
    constructor(id, query = {}) {
      super({ params: { id }, query })
    }
  }
  class Note extends endpoint({ method: 'PUT', path: '/{id}', body: typed(), operation: 'note' }) {
    constructor(id, body = {}) {
      super({ params: { id }, body: { wrapped: body } })
    }
  }
  class Pair extends endpoint({ path: '/{a}/{b}', operation: 'pair' }) {
    constructor(a, b) {
      super({ params: { a, b } })
    }
  }
  class Inherits extends Pair {}

  test('are never also settings', async () => {
    const server = await serve({ delay: 60 })
    const { jobs, note } = methods(requestGroup({ baseUrl: server.url }, [Jobs, Note]))
    await jobs(1, { timeout: 1 })
    await note(2, { timeout: 1 })
    expect(await server.received()).toMatchObject([
      { url: '/1?timeout=1' },
      { body: '{"wrapped":{"timeout":1}}' },
    ])
  })

  test('are the same for a subclass that inherits it', async () => {
    const server = await serve()
    const api = requestGroup({ baseUrl: server.url }, [Inherits])
    expect((await failure(methods(api).pair(1, 2, { signal: AbortSignal.abort() }))).kind).toBe('abort')
    await mutationOptions(api, Inherits).mutationFn([1, 2])
    expect(await server.received()).toMatchObject([{ url: '/1/2' }])
  })
})
