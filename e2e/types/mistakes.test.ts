import { resolve } from 'node:path'
import { describe, expect, test } from 'vitest'
import { appFolder } from '../package/app.ts'
import { compile, compilers } from '../support/run.ts'

const imports = `import { ApiRequest, bytes, endpoint, requestGroup, typed } from 'request-group'\n`
const route = `static readonly method = 'GET'; static readonly path = '/c';`
const program = (statics, use = '') =>
  `${imports}class Get extends ApiRequest<typeof Get> { ${statics} }\nconst api = requestGroup({}, [Get])\n${use}`

const short = (args, use = '', body = '') =>
  `${imports}class Get extends endpoint(${args}) { ${body} }\nconst api = requestGroup({}, [Get])\n${use}`

const mistakes = {
  colon: [
    program(route.replace('/c', '/c/:id'), 'new Get({ params: { id: 1 } })'),
    'write {id} in the path, not :id',
  ],
  writable: [program(route.replace('readonly ', '')), 'must be `static readonly`'],
  instance: [program(route.replace('static ', '')), 'needs `static readonly method`'],
  unbuilt: [program(route, 'api.send(Get)'), 'write new YourClass(…)'],
  retry: [program(route, 'api.with({ retry: 3 })'), 'exponential({ attempts: 3 })'],
  uncalled: [
    program(`${route} static readonly response = typed<1>`),
    'response is a function: call it, as in typed<T>()',
  ],
  shortColon: [short(`'GET', '/c/:id'`, 'new Get({ params: { id: 1 } })'), 'write {id} in the path, not :id'],
  shortUnbuilt: [short(`'GET', '/c'`, 'api.send(Get)'), 'write new YourClass(…)'],
  shortMethod: [short(`'get', '/c'`), `'"get"' is not assignable to parameter of type 'Method'`],
  shortParam: [
    short(`'GET', '/{id}'`, 'new Get({ params: { ib: 1 } })'),
    `'ib' does not exist in type '{ id:`,
  ],
  shortOutsider: [
    short(`'GET', '/c'`, `class Other extends endpoint('GET', '/other') {}; api.send(new Other())`),
    `'Other' is not assignable to parameter of type 'NotInThisGroup<"GET /other", Get>'`,
  ],
  shortOutsiderReason: [
    short(`'GET', '/c'`, `class Other extends endpoint('PUT', '/c') {}; api.send(new Other())`),
    `Type '"PUT /c"' is not assignable to type '"GET /c"'`,
  ],
  shortUncalled: [short(`'GET', '/c', { response: typed<1> }`), 'SchemaOrFormatSuchAs<"typed<T>()">'],
  shortBare: [
    short(`'GET', '/c', typed<1>()`),
    'the third argument holds the statics, as in { response: User }',
  ],
  shortRetry: [short(`'GET', '/c', { settings: { retry: 3 } }`), 'exponential({ attempts: 3 })'],
  shortSetting: [
    short(`'GET', '/c', { settings: { retry: false, timeot: 1 } }`),
    `Did you mean to write 'timeout'?`,
  ],
  shortKey: [short(`'GET', '/c', { respons: typed<1>() }`), 'respons is not one of headers, params'],
  shortVariable: [
    `const statics = { body: typed<1>(), timeout: 1 }\n${short(`'PUT', '/c', statics`)}`,
    'timeout is not one of headers, params',
  ],
  shortWidened: [
    `const statics = { headers: { a: '{b}' } }\n${short(`'GET', '/c', statics`)}`,
    'headers need `as const`',
  ],
  shortMisplaced: [
    short(`'GET', '/c'`, '', 'static readonly response = typed<1>()'),
    'give it to endpoint(), and not in the body of the class',
  ],
}

describe.each(compilers)('TypeScript $version', ({ tsc }) => {
  test('names the cause and the fix of each mistake, and lets be what works', async () => {
    const files = Object.fromEntries(
      Object.entries(mistakes).map(([name, [source]]) => [`${name}.ts`, source]),
    )
    files['fine.ts'] = program(
      `${route.replace('/c', '/:all')} static readonly timeout = 5`,
      'api.send(new Get())',
    )
    const errors = (await compile(tsc, appFolder(), files)).output.split(/\n(?=\w)/)
    for (const [name, [, words]] of Object.entries(mistakes)) {
      const error = errors.find((one) => one.startsWith(`${name}.ts`))
      expect(error).toContain(words)
      expect(error.length).toBeLessThan(1000)
    }
    expect(errors.filter((error) => error.startsWith('fine'))).toEqual([])
  })
})

describe.each(compilers)('TypeScript $version says once, and briefly,', ({ tsc }) => {
  const mocking = `import { mock } from 'request-group/mock'\n`

  test('that Zod is too old', async () => {
    const source = `import { z } from 'zod-3.23'
      import { mutationOptions, queryOptions } from 'request-group/query'
      ${mocking}${program(
        `${route} static readonly query = z.object({ q: z.string() }); static readonly response = z.object({ id: z.number() })`,
        `export const id: number = (await api.send(new Get({ query: { q: 'a' } }))).id
        queryOptions(api, new Get({ query: { q: 'a' } })), mutationOptions(api, Get), mock(api, Get, { id: 1 })`,
      )}`
    const { output } = await compile(tsc, appFolder(), { 'app.ts': source })
    expect([output.match(/error TS/g).length, output]).toEqual([1, expect.stringContaining('Zod 3.24')])
  })

  test('that Zod is too old for a short class', async () => {
    const source = `import { z } from 'zod-3.23'\n${short(
      `'GET', '/c', { response: z.object({ id: z.number() }) }`,
      'export const id: number = (await api.send(new Get())).id',
    )}`
    const { output } = await compile(tsc, appFolder(), { 'app.ts': source })
    expect([output.match(/error TS/g).length, output]).toEqual([1, expect.stringContaining('Zod 3.24')])
  })

  test('which field of an async resolver is wrong', async () => {
    const resolvers = ['', 'async '].map((kind) => `${kind}({ params }) => ({ id: String(params) })`)
    const uses = resolvers.map((resolver) => `mock(api, Get, ${resolver})`).join('\n')
    const source = mocking + program(`${route} static readonly response = typed<{ id: number }>()`, uses)
    const [sync, async] = (await compile(tsc, appFolder(), { 'app.ts': source })).output.split(/\n(?=\w)/)
    expect(async).toContain("'string' is not assignable to type 'number'")
    // The compiler adds two lines for the promise.
    expect(async.length).toBeLessThan(Math.min(1000, sync.length + 250))
  })
})

test.each(['5.0', '5.4'])('TypeScript %s refuses an outsider, and needs no skipLibCheck', async (version) => {
  const source = program(
    `${route} static readonly response = bytes()`,
    `class Other extends ApiRequest<typeof Other> { ${route.replace('/c', '/other')} }
    export const size: Promise<number> = api.send(new Get()).then(({ length }) => length)
    // @ts-expect-error
    api.send(new Other())`,
  )
  const tsc = resolve(`node_modules/typescript-${version}/bin/tsc`)
  for (const skipLibCheck of [true, false]) {
    expect(await compile(tsc, appFolder(), { 'app.ts': source }, { skipLibCheck })).toEqual({
      status: 0,
      output: '',
    })
  }
})
