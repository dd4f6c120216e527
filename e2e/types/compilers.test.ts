import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { appFolder } from '../package/app.ts'
import { compile, compilers, run } from '../support/run.ts'

const declare = (name, statics) => `export class ${name} extends ApiRequest<typeof ${name}> { ${statics} }\n`
const route = (path) => `static readonly method = 'GET'; static readonly path = '${path}';`
const imports = `import { ApiRequest, byStatus, createClient, form, methods, requestGroup, settings, typed, type RequestOf } from 'request-group'\n`

describe.each(compilers)('TypeScript $version', ({ tsc }) => {
  test('passes the type tests beside the source', async () => {
    expect(await run(process.execPath, [tsc, '-p', 'tsconfig.types.json'])).toEqual({ status: 0, output: '' })
  })

  test('says what is wrong with an outsider or a class', async () => {
    const source = [
      imports,
      declare('GetUser', route('/users/{id}')),
      declare('GetInvoice', route('/invoices/{id}')),
      declare('Loose', `${route('/loose')} static readonly headers = { a: '{b}' }`),
      `requestGroup({}, [GetUser]).send(new GetInvoice({ params: { id: 1 } }))\n`,
      `requestGroup({}, [GetUser, Loose])\n`,
      `import { mockAll } from 'request-group/mock'; mockAll(requestGroup({}, [GetUser]), [])\n`,
    ]
    const { output } = await compile(tsc, appFolder(), { 'app.ts': source.join('') })
    expect(output).toContain('NotInThisGroup<"GET /invoices/{id}"')
    expect(output).toMatch(/has no mock.*GET \/users\/{id}/)
    expect(output).toContain('GET /loose: headers need `as const`')
  })

  test('emits declarations for 1,000 classes, and names only public types', async () => {
    const names = Array.from({ length: 1000 }, (_, index) => `Get${index}`)
    const source = [
      imports,
      ...names.map((name) =>
        declare(name, `${route(`/${name}/{id}`)} static readonly response = typed<{ ${name}: 1 }>()`),
      ),
      declare(
        'Rich',
        `${route('/rich')} static readonly body = form(typed<{ a: 1 }>()); static readonly errors = { 404: typed<2>() }
        static readonly response = byStatus({ 200: typed<1>() }); static readonly settings = settings({ timeout: 1 })`,
      ),
      `export const api = requestGroup({ errors: { '5XX': typed<3>() } }, [Rich, ${names}])
      export const { send, trySend } = api
      export const wrap = <R extends RequestOf<typeof api>>(request: R) => api.trySend(request)
      export const { input } = new Get1({ params: { id: 1 } })
      export const open = createClient()
      export const service = methods(api)
      export const reply = api.send(new Get999({ params: { id: 1 } }))
      export const result = api.trySend(new Rich({ body: { a: 1 } }))`,
    ]
    const folder = appFolder()
    const options = { noEmit: false, declaration: true, emitDeclarationOnly: true, skipLibCheck: false }
    expect(await compile(tsc, folder, { 'api.ts': source.join('') }, options)).toEqual({
      status: 0,
      output: '',
    })
    const imported = readFileSync(join(folder, 'api.d.ts'), 'utf8').matchAll(/import\("(.*?)"/g)
    expect([...new Set(Array.from(imported, ([, from]) => from))]).toEqual(['request-group'])
  })

  test('emits declarations for what the other entry points give', async () => {
    const source = `${imports}
      import { byLink, pages } from 'request-group'
      import { blocking } from 'request-group/blocking'
      import { viaKy } from 'request-group/ky'
      import { mock, mockFetch } from 'request-group/mock'
      import { infiniteQueryOptions, mutationOptions, queryOptions } from 'request-group/query'
      ${declare('Get', `${route('/')} static readonly response = typed<1>(); static readonly errors = { 404: typed<2>() }`)}
      export const api = requestGroup({}, [Get])
      export const client = blocking<typeof api>('/api.js')
      export const { send, trySend } = client
      export const handler = mock(api, Get, 1)
      export const transports = [viaKy(), mockFetch([handler])]
      export const all = pages(api, new Get(), byLink())
      export const query = queryOptions(api, new Get())
      export const mutation = mutationOptions(api, Get)
      export const infinite = infiniteQueryOptions(api, new Get(), byLink())`
    const options = { noEmit: false, declaration: true, emitDeclarationOnly: true }
    expect(await compile(tsc, appFolder(), { 'api.ts': source }, options)).toEqual({ status: 0, output: '' })
  })
})
