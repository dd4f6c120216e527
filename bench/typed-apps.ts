// The same API for the type checker, in two clients. Half the endpoints are a GET with a placeholder
// and a query, and half a POST with a body. Each has a model of its own, and is called once.

const each = (count: number, write: (n: number, isGet: boolean) => string): string =>
  Array.from({ length: count }, (_, n) => write(n, n % 2 === 0)).join('\n')

const models = (count: number): string =>
  each(count, (n) => `interface Model${n} { id: number; name: string; field${n}: string[] }`)

const QUERY = '{ limit?: number; search?: string }'
const PROBLEM = '{ title: string }'

const body = (n: number): string => `{ id: 1, name: 'a', field${n}: [] }`

const longClass = (
  n: number,
  isGet: boolean,
): string => `class Request${n} extends ApiRequest<typeof Request${n}> {
  static readonly method = '${isGet ? 'GET' : 'POST'}'
  static readonly path = '/things${n}/{id}'
  static readonly ${isGet ? `query = typed<${QUERY}>()` : `body = typed<Model${n}>()`}
  static readonly response = typed<Model${n}>()
  static readonly errors = { 404: typed<${PROBLEM}>() }
}`

const shortClass = (
  n: number,
  isGet: boolean,
): string => `class Request${n} extends endpoint('${isGet ? 'GET' : 'POST'}', '/things${n}/{id}', {
  ${isGet ? `query: typed<${QUERY}>()` : `body: typed<Model${n}>()`},
  response: typed<Model${n}>(),
  errors: { 404: typed<${PROBLEM}>() },
}) {}`

export function requestGroupApp(count: number, form: 'long' | 'short' = 'long'): string {
  const classes = each(count, form === 'long' ? longClass : shortClass)
  const calls = each(count, (n, isGet) => {
    const input = `{ params: { id: 1 }, ${isGet ? 'query: { limit: 1 }' : `body: ${body(n)}`} }`
    return `export async function call${n}(): Promise<string[]> { return (await api.send(new Request${n}(${input}))).field${n} }`
  })
  return `import { ApiRequest, endpoint, requestGroup, typed } from 'request-group'
    ${models(count)}
    ${classes}
    const api = requestGroup({}, [${each(count, (n) => `Request${n},`)}])
    ${calls}`
}

/** `paths` has the shape that openapi-typescript writes. */
export function openapiFetchApp(count: number): string {
  const json = (type: string): string => `content: { 'application/json': ${type} }`
  const reply = (type: string): string => `{ headers: { [name: string]: unknown }; ${json(type)} }`
  const paths = each(count, (n, isGet) => {
    const unused = [isGet ? 'post' : 'get', 'put', 'delete', 'options', 'head', 'patch', 'trace']
    return `'/things${n}/{id}': {
      parameters: { query?: never; header?: never; path?: never; cookie?: never }
      ${isGet ? 'get' : 'post'}: {
        parameters: { query?: ${isGet ? QUERY : 'never'}; header?: never; path: { id: number }; cookie?: never }
        ${isGet ? 'requestBody?: never' : `requestBody: { ${json(`Model${n}`)} }`}
        responses: { 200: ${reply(`Model${n}`)}; 404: ${reply(PROBLEM)} }
      }
      ${unused.map((method) => `${method}?: never`).join('; ')}
    }`
  })
  const calls = each(count, (n, isGet) => {
    const call = isGet
      ? `GET('/things${n}/{id}', { params: { path: { id: 1 }, query: { limit: 1 } } })`
      : `POST('/things${n}/{id}', { params: { path: { id: 1 } }, body: ${body(n)} })`
    return `export async function call${n}(): Promise<string[]> { return (await api.${call}).data!.field${n} }`
  })
  return `import createClient from 'openapi-fetch'
    ${models(count)}
    interface paths { ${paths} }
    const api = createClient<paths>()
    ${calls}`
}
