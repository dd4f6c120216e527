// Calls of several classes that overlap, while tokens expire and people sign in and out.
import { BASE, lines, object, requestClass } from './dice.ts'
import type { Dice } from './dice.ts'
import { failure, hook, middleware, retry, session, STORE, wrapped } from './parts.ts'

function callAt(dice: Dice, time: number, n: number): string {
  const params = `{ params: { id: ${dice.pick(1, n)} } }`
  const request = dice.pick(
    `new Read(${params})`,
    `new Read(${params})`,
    `new Search(${params})`,
    `new Write({ params: { id: ${n} }, body: { n: ${n} } })`,
  )
  const settings = object(
    dice.some(
      0.07,
      `signal: AbortSignal.timeout(${dice.pick(31, 420)})`,
      'timeout: 260',
      `headers: { 'x-call': '${n}' }`,
      'auth: false',
    ),
  )
  return `later(${time}, () => watch('call ${n}', () => ${dice.pick('api', 'api', 'api', 'other')}.send(${request}, ${settings})))`
}

function eventAt(dice: Dice, time: number): string {
  const event = dice.pick(
    'expired.add(store.token), expired.add(lastToken)',
    'expired.add(store.token), expired.add(lastToken)',
    `Object.assign(store, { token: 'bo${time}', user: 'bo' })`,
    'Object.assign(store, { token: null, user: null })',
    `store.token = '${dice.pick('t0', `set${time}`)}'`,
  )
  return `later(${time}, () => { ${event} })`
}

export function overlap(dice: Dice): string {
  const signIn = session(
    dice,
    dice.pick('client.send(new Refresh())', 'api.send(new Refresh(), { auth: false })', 'newToken()'),
  )
  const report = dice.pick(
    'api.trySend(new Report(), { onError: false })',
    'void api.trySend(new Report(), { onError: false })',
    `error.url.includes('report') || api.trySend(new Report())`,
    'undefined',
  )
  const settings = [
    ...dice.some(0.7, `auth: ${dice.chance(0.15) ? wrapped(dice, signIn) : signIn}`),
    ...dice.some(
      0.35,
      `retry: ${retry(dice)}`,
      `use: [${dice.pick('dedupe()', 'latest()', 'dedupe(), latest()', middleware(dice))}]`,
      `onError: ${hook(dice, 'onError', report, 'error')}`,
    ),
    ...dice.some(
      0.12,
      `timeout: ${dice.pick(false, 1000, 120_000)}`,
      `perAttempt: [${middleware(dice)}]`,
      `headers: { 'x-user': ${hook(dice, 'header', 'String(store.user)')} }`,
      `onInvalidReply: ${hook(dice, 'onInvalidReply', report, 'error')}`,
    ),
  ]
  const gaps = dice.pick([0, 0, 13, 101], [0, 13, 101, 1009], [13, 1009, 33_013, 67_003, 190_027])
  let time = 0
  const step = (): number => (time += dice.pick(...gaps))
  const reply = 'response = z.object({ nth: z.number() })'
  return lines(
    STORE,
    `const expired = new Set([${dice.pick(`'t0'`, `'t0', undefined`, '')}])`,
    `let lastToken`,
    `const newToken = () => (expired.delete(undefined), (lastToken = 't' + count('renewal')))`,
    requestClass('Read', 'GET /read/{id}', reply),
    requestClass('Search', 'GET /search/{id}', reply, ...dice.some(0.3, 'settings = { use: [latest()] }')),
    requestClass('Write', 'PUT /write/{id}', 'body = typed()', reply),
    requestClass('Refresh', 'POST /refresh', 'response = typed()'),
    requestClass('Report', 'POST /report'),
    `const failures = [${dice.times(0, 2, () => dice.pick(failure(dice), failure(dice), `{ json: { nth: 'x' } }`, 'undefined')).join(', ')}]`,
    `const fetch = server(({ url, headers }, nth) => {`,
    `  if (url.endsWith('/refresh')) return ${dice.pick('', '', `nth === 0 ? ${failure(dice)} : `)}{ json: newToken(), after: ${dice.pick(29, 710)} }`,
    `  const after = [${dice.times(2, 3, () => dice.pick(3, 47, 211, 1511)).join(', ')}][nth] ?? 59`,
    `  if (expired.has(headers.get('authorization')?.slice(7))) return { status: 401, json: {}, after }`,
    `  return failures[nth] ?? { json: { nth }, after }`,
    `})`,
    `const api = requestGroup(${object(BASE, 'fetch', settings)}, [Read, Search, Write, Refresh, Report])`,
    `const other = api.with(${dice.pick('{}', `{ headers: { 'x-other': '1' } }`, '{ timeout: 9000 }', `{ state: { tenant: 'south' } }`)})`,
    dice.times(2, 6, (n) => lines(callAt(dice, step(), n), dice.chance(0.25) && eventAt(dice, step() + 1))),
  )
}
