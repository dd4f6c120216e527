// Hooks, middleware and answers, for every family of programs.
import { object } from './dice.ts'
import type { Dice } from './dice.ts'

/** A function that counts its runs and gives `value`: at once, later, or not at all. */
export function hook(dice: Dice, name: string, value = 'undefined', args = ''): string {
  const counted = `count('${name}')`
  return dice.pick(
    `(${args}) => (${counted}, ${value})`,
    `(${args}) => (${counted}, ${value})`,
    `async (${args}) => (${counted}, ${value})`,
    `async (${args}) => (${counted}, await sleep(${dice.pick(7, 130, 2300, 41_000)}), ${value})`,
    dice.pick(
      `(${args}) => (${counted} === ${dice.int(1, 2)} ? fail('${name}') : ${value})`,
      `async (${args}) => (await sleep(11), ${counted} === 1 ? fail('${name}') : ${value})`,
    ),
  )
}

export function retry(dice: Dice): string {
  const options = dice.some(
    0.25,
    `attempts: ${dice.int(1, 5)}`,
    `methods: ['GET', 'POST']`,
    'maxRetryAfter: 1500',
    `shouldRetry: ${hook(dice, 'shouldRetry', dice.pick('true', 'false', 'undefined', 'attempt < 2', 'response?.status === 404'), '{ attempt, response }')}`,
    `onRetry: ${hook(dice, 'onRetry')}`,
  )
  return dice.chance(0.5)
    ? `fixed(${object(options, dice.some(0.5, `delay: ${dice.pick(0, 310, 20_000)}`))})`
    : `exponential(${object(options, dice.some(0.3, 'baseDelay: 450', 'maxDelay: 700', 'jitter: 0'))})`
}

/** Declares what `session` and `auth` read. */
export const STORE = `const store = { token: 't0', user: 'ada' }`

/** `renew` is an expression that gives a new token, and may use `client`. */
export function session(dice: Dice, renew: string): string {
  const saves = dice.pick('save', 'save', 'refresh', 'nobody')
  const renewed = saves === 'refresh' ? `(store.token = await ${renew})` : `await ${renew}`
  const refresh = dice.pick(
    `async (client) => (count('refresh'), ${renewed})`,
    `async (client) => (count('refresh'), await sleep(${dice.pick(90, 4100, 37_000, 95_000)}), ${renewed})`,
    `async (client) => (count('refresh') === 1 ? fail('refresh') : ${renewed})`,
  )
  const options = [
    `refresh: ${refresh}`,
    ...dice.some(0.3, `account: () => store.user`, `lock: 'session'`),
    ...dice.some(
      0.08,
      `refreshTimeout: ${dice.pick('false', 2000)}`,
      `shouldRefresh: ${hook(dice, 'shouldRefresh', 'response.status === 403 || undefined', '{ response }')}`,
    ),
  ]
  if (dice.chance(0.12)) return `cookieSession(${object(options)})`
  const token = dice.pick(
    `'t0'`,
    '() => store.token',
    '() => store.token',
    'async () => store.token',
    hook(dice, 'token', 'store.token'),
    dice.pick('() => null', '() => undefined', `() => ''`, `() => 't0'`, `() => 'minted' + count('token')`),
  )
  return `bearer(${token}, ${object(options, saves === 'save' && `save: ${hook(dice, 'save', 'void (store.token = token)', 'token')}`)})`
}

export function auth(dice: Dice): string {
  return dice.pick(
    session(dice, `('t' + count('renewal'))`),
    session(dice, `('t' + count('renewal'))`),
    `bearer(${dice.pick(`'t0'`, `''`, 'undefined', hook(dice, 'token', 'store.token'), '() => null')})`,
    `basic('adä', 'p:ss')`,
    `apiKey('x-key', ${dice.pick(`'k 1'`, hook(dice, 'key', `'k2'`))}, ${dice.pick('{}', `{ in: 'query' }`, '{ followRedirects: true }')})`,
  )
}

export function middleware(dice: Dice): string {
  const readyMade = dice.pick(
    'dedupe()',
    'latest()',
    `logger(${hook(dice, 'sink')}, { bodies: ${dice.chance(0.5)} })`,
    `wash(${hook(dice, 'wash', `text.replace('Ada', 'Bo')`, 'text')})`,
  )
  return dice.pick(
    readyMade,
    readyMade,
    wrapped(dice, dice.pick(readyMade, retry(dice), auth(dice))),
    dice.pick(
      `(request, next, { attempt, state, replayable }) => (count('own'), request.headers.set('x-own', [attempt, state?.tenant, replayable].join()), next(request))`,
      `async (request, next) => (await sleep(53), next(new Request(request, { headers: { 'x-new': '1' } })))`,
      `async (request, next) => (await next(request), next(request))`,
      `async (request, next) => { const response = await next(request); await response.clone().text(); return response }`,
      `(request, next) => next(request).catch(() => Response.json({ id: 0, name: 'fallback' }))`,
      `async (request, next) => (next(request).catch(() => {}), Response.json({ id: 0, name: 'cached' }))`,
      `(request, next) => Promise.race([next(request), sleep(170).then(() => next(request))])`,
      `async (request, next) => (await next(request), fail('middleware'))`,
    ),
  )
}

/** The same middleware, called from a user's own. */
export function wrapped(dice: Dice, inner: string): string {
  const call = dice.pick(
    'inner(request, next, context)',
    'inner(request, (passed) => next(passed), context)',
    'inner(request, next, { ...context })',
    'inner(new Request(request), next, context)',
    'sleep(19).then(() => inner(request, next, context))',
  )
  return `((inner) => (request, next, context) => ${call})(${inner})`
}

export function failure(dice: Dice): string {
  return dice.pick(
    `{ status: ${dice.pick(400, 401, 401, 403, 404, 408, 429, 500, 503)}, json: { title: 'No' }, after: ${dice.pick(0, 23, 610)} }`,
    `{ status: ${dice.pick(401, 404, 502)}, text: '<h1>No</h1>' }`,
    `{ status: ${dice.pick(429, 503)}, text: '', headers: { 'retry-after': '${dice.pick(1, 2, 90, 'Tue, 15 Jan 2030 00:00:05 GMT')}' } }`,
    dice.pick('{ drops: true, after: 17 }', '{ json: {}, after: 47_000 }'),
    `{ json: { id: 1, name: 'Ada' }, stopAt: 5, gap: 3, end: '${dice.pick('error', 'hang')}' }`,
  )
}
