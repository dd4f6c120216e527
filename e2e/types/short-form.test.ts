import { join, resolve } from 'node:path'
import ts from 'typescript-5'
import { describe, expect, test } from 'vitest'
import { appFolder } from '../package/app.ts'
import { compile, compilers } from '../support/run.ts'

const classes = `
  import { endpoint, exponential, form, methods, requestGroup, settings, typed } from 'request-group'
  import * as z from 'zod'
  export class GetUser extends endpoint('GET', '/users/{id}', {
    response: z.object({ id: z.number() }),
    errors: { 404: typed<{ title: string }>(), '5XX': undefined },
  }) {}
  export class Save extends endpoint('PUT', '/users/{id}', {
    headers: { 'If-Match': '{etag?}', 'X-Team': '{team}' },
    params: typed<{ id: number }>(),
    query: typed<{ notify?: boolean }>(),
    body: form(typed<{ name: string }>()),
    operation: 'save',
    settings: {
      retry: exponential(),
      use: [(request, next, context) => (context.attempt > 1 ? fetch(request.url) : next(request))],
      onError: (error) => error.kind.length,
    },
  }) {}
  export class Remove extends endpoint('DELETE', '/users/{id}', { settings: settings({ timeout: 1 }) }) {
    constructor(id: number) { super({ params: { id } }) }
  }
  export class Patient extends Remove { static override readonly settings = settings({ timeout: false }) }
  export class Slow extends endpoint('GET', '/slow') { static readonly settings = settings({ timeout: false }) }
  export const Ping = endpoint('GET', '/ping/{n}', { response: typed<'pong'>() })
  export const api = requestGroup({}, [GetUser, Save, Remove, Slow, Ping])
  export const service = methods(api)
  export const ping = new Ping({ params: { n: 1 } })
  export const { input } = new GetUser({ params: { id: 1 } })
  export const { prototype } = Ping
  export const list = <T>(item: z.ZodType<T>) => endpoint('GET', '/list', { response: z.array(item) })`

const uses = `
  import { ApiRequest, endpoint, isApiError, typed } from 'request-group'
  import type { ErrorOf, InputOf, ReplyOf } from 'request-group'
  import { blocking } from 'request-group/blocking'
  import { mock } from 'request-group/mock'
  import { mutationOptions, queryOptions } from 'request-group/query'
  import { QueryClient } from '@tanstack/query-core'
  import * as z from 'zod'
  import { api, GetUser, list, Patient, ping, Remove, Save, service } from './classes.js'
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
  const same = <A, B>(_: Same<A, B>) => {}

  const get = new GetUser({ params: { id: 1 } })
  const replies = [
    await api.send(get),
    await service.getUsersById({ params: { id: 1 } }),
    await new QueryClient().fetchQuery(queryOptions(api, get)),
    blocking<typeof api>('/api.js').send(get),
  ]
  same<typeof replies, { id: number }[]>(true)
  same<ReplyOf<GetUser>, { id: number }>(true)
  same<ReplyOf<typeof GetUser>, { id: number }>(true)
  same<ReplyOf<Save>, undefined>(true)
  same<ReplyOf<typeof ping>, 'pong'>(true)
  same<InputOf<Save>['body'], { name: string }>(true)
  same<InputOf<typeof Save>['body'], { name: string }>(true)
  same<Extract<ErrorOf<GetUser>, { kind: 'api' }>['body'], { title: string }>(true)
  class Names extends list(z.string()) {}
  same<ReplyOf<Names>, string[]>(true)
  declare const error: unknown
  if (isApiError(error, GetUser, 404)) same<typeof error.body, { title: string }>(true)

  const body = { name: 'Ada' }
  const all: ApiRequest<any>[] = [get, ping, new Remove(1), new Save({ params: { id: 1, team: 'a' }, body })]
  api.send(ping), api.send(new Patient(1)), service.deleteUsersById(1), mutationOptions(api, Save)
  service.save({ params: { id: 1, team: 'a', etag: 'b' }, query: { notify: true }, body })
  mock(api, GetUser, ({ params, reply }) => (params.id ? { id: 1 } : reply(404, { title: 'None' })))

  class Twin extends endpoint('GET', '/users/{id}', { response: typed<string>() }) {}
  // @ts-expect-error
  api.send(new Twin({ params: { id: 1 } }))
  // @ts-expect-error
  new GetUser()
  // @ts-expect-error
  new GetUser({ params: { id: 1 }, body })
  // @ts-expect-error: a header needs team
  new Save({ params: { id: 1 }, body })
  // @ts-expect-error
  new Save({ params: { id: '1', team: 'a' }, body })
  // @ts-expect-error
  mock(api, GetUser, { id: 'one' })
  // @ts-expect-error
  endpoint('GET', '/', { response: 5 })
  // @ts-expect-error
  endpoint('GET', '/', { errors: { notFound: typed<1>() } })
  // @ts-expect-error
  endpoint('GET', '/', { method: 'PUT' })
  // @ts-expect-error
  endpoint('GET', '/', { settings: { onError: (error) => error.nothing } })`

const oldest = { version: '5.4', tsc: resolve('node_modules/typescript-5.4/bin/tsc') }

describe.each([oldest, ...compilers])('TypeScript $version', ({ tsc }) => {
  test('types a short class everywhere, from its source and from its declarations', async () => {
    const folder = appFolder()
    const strict = { noImplicitOverride: true, exactOptionalPropertyTypes: true }
    const emit = { ...strict, noEmit: false, declaration: true, emitDeclarationOnly: true, outDir: 'out' }
    const clean = { status: 0, output: '' }
    expect(await compile(tsc, folder, { 'classes.ts': classes, 'uses.ts': uses }, emit)).toEqual(clean)
    expect(await compile(tsc, join(folder, 'out'), { 'again.ts': uses }, strict)).toEqual(clean)
  })
})

test.each(compilers)('TypeScript $version needs a named base under isolatedDeclarations', async ({ tsc }) => {
  const start = `import { endpoint, typed, type Endpoint, type Schema } from 'request-group'\n`
  const call = `endpoint('GET', '/me', { response: typed<string>() })`
  const files = {
    'inline.ts': `${start}export class GetMe extends ${call} {}`,
    'named.ts': `${start}const Base: Endpoint<'GET', '/me', { response: Schema<string> }> = ${call}
      export class GetMe extends Base {}`,
  }
  const { output } = await compile(tsc, appFolder(), files, { declaration: true, isolatedDeclarations: true })
  expect(output).toMatch(/^(inline\.ts.*TS9021.*\n?)+$/)
})

describe('an editor shows a comment and an example', () => {
  const STATICS = ['headers', 'params', 'query', 'body', 'response', 'errors', 'operation', 'settings']

  /** Gives a function that hovers, and one that completes, where a text starts in this source. */
  function edit(body) {
    const source = `import { ApiRequest, endpoint, typed } from 'request-group'\n${body}`
    const file = join(appFolder(), 'app.ts')
    const readFile = (name) => (name === file ? source : ts.sys.readFile(name))
    const service = ts.createLanguageService({
      ...ts.sys,
      useCaseSensitiveFileNames: () => true,
      readFile,
      getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.NodeNext, types: [] }),
      getScriptFileNames: () => [file],
      getScriptVersion: () => '1',
      getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(readFile(name) ?? ''),
      getDefaultLibFileName: ts.getDefaultLibFilePath,
    })
    const shown = (info) => ({
      comment: ts.displayPartsToString(info?.documentation),
      example: ts.displayPartsToString(info?.tags?.find(({ name }) => name === 'example')?.text),
    })
    return {
      hover: (text) => shown(service.getQuickInfoAtPosition(file, source.lastIndexOf(text))),
      complete: (text, name) =>
        shown(
          service.getCompletionEntryDetails(
            file,
            source.lastIndexOf(text),
            name,
            {},
            undefined,
            {},
            undefined,
          ),
        ),
    }
  }

  const describing = (words) => ({
    comment: expect.stringMatching(/\w/),
    example: expect.stringContaining(words),
  })

  test('for each static of the short form', () => {
    const { hover, complete } =
      edit(`class A extends endpoint('PUT', '/', { headers: {}, params: typed(), query: typed(),
      body: typed(), response: typed(), errors: {}, operation: 'a', settings: {} }) {}
      class B extends endpoint('PUT', '/', { /* here */ }) {}
      A.method, A.path`)
    for (const name of STATICS) {
      expect(hover(`${name}:`)).toEqual(describing(`${name}:`))
      expect(complete(' /* here', name)).toEqual(describing(`${name}:`))
    }
    for (const name of ['method', 'path']) expect(hover(name)).toEqual(describing('endpoint('))
  })

  test('for each static of the long form, on its base', () => {
    const { example } = edit('class A extends ApiRequest<typeof A> {}').hover('ApiRequest')
    for (const name of ['method', 'path', ...STATICS])
      expect(example).toMatch(new RegExp(`// .+\\s+static readonly ${name} = `))
  })
})
