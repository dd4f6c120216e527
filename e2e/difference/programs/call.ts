// One class, with settings in every layer, sent in every way.
import { BASE, lines, object, requestClass } from './dice.ts'
import type { Dice } from './dice.ts'
import { auth, failure, hook, middleware, retry, STORE } from './parts.ts'

const USER = `{ json: { id: 1, name: 'Ada', extra: true }, headers: { etag: 'v1' } }`

function value(dice: Dice): string {
  return dice.chance(0.85)
    ? dice.pick(`'a b/ü&?#%+'`, `'x'`, '0', '-1.5', 'true', 'new Date(0)', `['a', 'b,c']`)
    : dice.pick(
        'null',
        'undefined',
        `''`,
        `'..'`,
        '12n',
        'NaN',
        '[]',
        '{ x: 1, y: [2] }',
        '[{ x: 1 }]',
        'new Set([1])',
        `new URL('http://127.0.0.1/a')`,
        `new (class { x = 1; get y() { return 2 } })()`,
      )
}

function settingsOf(dice: Dice, share: number, layer: string): string[] {
  const style = object(
    dice.some(
      0.6,
      `arrays: '${dice.pick('repeat', 'bracket', 'index', 'comma', 'space', 'pipe')}'`,
      `objects: '${dice.pick('deep', 'flat', 'comma')}'`,
      `allowReserved: ['a']`,
    ),
  )
  const header = dice.pick(`'${layer}'`, 'undefined', hook(dice, `${layer} header`, `'${layer}'`))
  return dice.some(
    share,
    `headers: ${dice.pick(`{ 'X-Layer': ${header} }`, `[['x-layer', 'a'], ['x-layer', 'b']]`, `new Headers({ accept: 'text/x', 'content-type': 'text/y', authorization: 'own' })`)}`,
    `timeout: ${dice.pick(100, 5000, false)}`,
    `idleTimeout: ${dice.pick(2, 900)}`,
    `retry: ${dice.pick(retry(dice), retry(dice), retry(dice), 'false')}`,
    `auth: ${dice.pick(auth(dice), auth(dice), auth(dice), 'false')}`,
    `use: [${middleware(dice)}]`,
    `perAttempt: [${middleware(dice)}]`,
    `onError: ${dice.pick(hook(dice, `${layer} onError`, `see('reported', error)`, 'error'), 'false')}`,
    `onInvalidReply: ${hook(dice, `${layer} onInvalidReply`)}`,
    `state: { tenant: '${layer}' }`,
    `init: ${dice.pick(`{ credentials: 'include' }`, `{ cache: 'no-store' }`, `{ redirect: 'manual' }`)}`,
    dice.pick(
      `parseJson: (text) => (count('parseJson'), JSON.parse(text))`,
      `stringifyJson: (value) => (count('stringifyJson'), JSON.stringify(value, (_, one) => typeof one === 'bigint' ? String(one) : one))`,
      'maxResponseBytes: 20',
      `id: '${layer}'`,
    ),
    `serializeQuery: queryStyle(${style})`,
  )
}

/** A body's format, and a value for it. */
function bodyOf(dice: Dice): [string, string] {
  const fields = `{ a: ${value(dice)}, b: ${value(dice)} }`
  const named = `z.object({ name: z.string().trim(), role: z.string().default('user') })`
  return dice.pick<[string, string][]>(
    ['typed()', fields],
    [
      dice.pick(named, `parsed(${named})`, `${named}.refine(async () => true)`),
      dice.pick(`{ name: ' Ada ', extra: 1 }`, '{ name: 1 }'),
    ],
    ['encoded(typed(), (date) => ({ time: date.getTime() }))', 'new Date(5)'],
    [
      dice.pick(
        `json(typed(), { contentType: 'application/merge-patch+json' })`,
        `envelope('data', typed())`,
      ),
      fields,
    ],
    [dice.pick('form(typed())', `form(typed(), { serialize: queryStyle({ objects: 'deep' }) })`), fields],
    [
      `multipart(typed(), { nested: '${dice.pick('json', 'brackets', 'dots')}' })`,
      `{ file: new File(['hi'], 'a"ü.txt'), meta: ${fields}, a: ${value(dice)} }`,
    ],
    dice.pick<[string, string][]>(
      ['text()', `'héllo'`],
      ['bytes()', 'new Uint8Array([65, 66])'],
      ['blob()', `new Blob(['hi'], { type: 'text/x' })`],
    ),
    dice.pick<[string, string][]>(
      ['stream()', `new Response('once').body`],
      ['ndjson(typed())', `[${fields}, 2]`],
      [
        `defineFormat({ contentType: 'text/csv', write: (row) => row.join(), read: (response) => response.text() })`,
        '[1, 2]',
      ],
    ),
  )
}

function responseOf(dice: Dice): string {
  return dice.pick(
    dice.pick(
      'User',
      'typed()',
      'User.optional()',
      'User.transform(async ({ name }) => name)',
      'v.object({ id: v.number() })',
    ),
    dice.pick('User', 'typed()', 'undefined'),
    dice.pick(
      'text()',
      'bytes()',
      'blob()',
      'file()',
      'auto()',
      'json(z.string(), { orText: true })',
      'form(typed())',
    ),
    dice.pick(
      'withHeaders(User)',
      'withHeaders(User, z.object({ etag: z.string() }))',
      `envelope('name', z.string())`,
      'byStatus({ 200: User, 204: undefined, 304: undefined })',
    ),
  )
}

function success(dice: Dice): string {
  if (dice.chance(0.6)) return USER
  return dice.pick(
    `{ json: { id: 'one' } }`,
    `{ status: ${dice.pick(200, 201, 204, 304, 302)}, text: '' }`,
    `{ text: 'a=1&b=é', headers: { 'content-type': 'text/plain; charset=${dice.pick('utf-8', 'latin1')}', 'content-disposition': 'attachment; filename="../r.txt"' } }`,
    `{ text: '\\uFEFF{"id":1,"name":"Adä"}', cuts: [2, 21], gap: 40 }`,
    '{ json: null }',
  )
}

export function call(dice: Dice): string {
  const method = dice.pick('GET', 'GET', 'GET', 'POST', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD')
  const path = dice.pick('/users/{id}', '/users/{id}', '/files/{*id}', '/find?q={id}', '/v{id}.json')
  const [format, body] = method.startsWith('P') ? bodyOf(dice) : []
  const query = dice.chance(0.4) && `query: { a: ${value(dice)}, b: ${value(dice)} }`
  const input = object(
    `params: { id: ${dice.chance(0.3) ? value(dice) : 7} }`,
    query,
    body && `body: ${body}`,
  )
  const signal = dice.some(
    0.12,
    dice.pick('signal: AbortSignal.abort()', `signal: AbortSignal.timeout(${dice.pick(5, 140, 3100)})`),
  )
  const settings = object(settingsOf(dice, 0.04, 'call'), signal)
  const base = dice.pick(
    BASE,
    BASE,
    `baseUrl: new URL('http://127.0.0.1/v1/?k=1')`,
    `baseUrl: ${hook(dice, 'baseUrl', `'http://127.0.0.1/r'`)}`,
  )
  const sending = dice.pick(
    `api.send(new Call(input), options)`,
    `api.trySend(new Call(input), options)`,
    `api.trySend(new Call(input), options).then(plain)`,
    `api.sendRaw(new Call(input), options).then(async (response) => [response, await response.text()])`,
    dice.pick(
      `api.sendTo('http://127.0.0.1/other', new Call(input), options)`,
      `Object.values(methods(api))[0](input, options)`,
      `send('http://127.0.0.1', new Call(input), { fetch, ...options })`,
      `sendCustom('http://127.0.0.1/custom', { method: Call.method, body: input.body, response: Call.response, fetch, ...options })`,
      `api.send(new Call(input), options).catch((error) => [isApiError(error, Call, 404), isStatus(error, 404), error instanceof StatusError])`,
    ),
  )
  return lines(
    STORE,
    'const User = z.object({ id: z.number(), name: z.string() })',
    requestClass(
      'Call',
      `${method} ${path}`,
      query && 'query = typed()',
      format && `body = ${format}`,
      `response = ${responseOf(dice)}`,
      ...dice.some(
        0.25,
        `headers = { 'If-Match': '{etag?}', 'X-Id': 'n{id}' }`,
        `errors = { 404: z.object({ title: z.string() }), '5XX': ${dice.pick('text()', 'undefined', 'typed()')} }`,
        `settings = settings(${object(settingsOf(dice, 0.1, 'class'))})`,
      ),
    ),
    `const fetch = server([${[...dice.times(0, dice.pick(0, 1, 3), () => failure(dice)), success(dice)].join(', ')}])`,
    `const api = requestGroup(${object(base, dice.chance(0.08) ? 'fetch: viaKy({ fetch })' : 'fetch', dice.some(0.2, 'errors: { 401: typed() }'), settingsOf(dice, 0.17, 'group'))}, [Call])${dice.chance(0.2) ? `.with(${object(settingsOf(dice, 0.12, 'with'))})` : ''}`,
    `const input = ${input}, options = ${settings}`,
    `await watch('call', () => ${sending})`,
  )
}

/** A ready-made middleware with no client around it, as a user's unit test calls it. */
export function direct(dice: Dice): string {
  const subject = dice.pick(
    auth(dice),
    auth(dice),
    retry(dice),
    dice.pick('dedupe()', 'latest()', `logger(() => count('sink'))`, `wash((text) => text + ' ')`),
  )
  const whole = `call: new Call(), client: createClient({ ${BASE}, fetch }), settings: {}, state: undefined, attempt: 1, replayable: true`
  const context = dice.pick(
    `{ ${whole} }`,
    `{ ${whole} }`,
    '{ settings: {}, attempt: 1, replayable: true }',
    '{ attempt: 1, replayable: true }',
    '{}',
    'undefined',
  )
  const init = dice.pick('{}', '{}', `{ method: 'PUT', body: 'hi' }`)
  return lines(
    STORE,
    requestClass('Call', 'GET /users'),
    `const fetch = server([${[...dice.times(0, 2, () => dice.pick(failure(dice), `{ status: 401, text: '' }`)), USER].join(', ')}])`,
    `const subject = ${subject}`,
    `const context = ${context}`,
    `const run = () => subject(new Request('http://127.0.0.1/users', ${init}), (request) => fetch(request.clone()), context)`,
    dice.times(
      1,
      2,
      (n) =>
        `later(${(n - 1) * dice.pick(5, 70_001)}, () => watch('call ${n}', async () => { const response = await run(); return [response.status, await response.text()] }))`,
    ),
  )
}
