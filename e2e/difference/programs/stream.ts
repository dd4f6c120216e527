// Streams that are cut at any byte, and pages.
import { BASE, lines, object, requestClass } from './dice.ts'
import type { Dice } from './dice.ts'
import { auth, failure, hook, middleware, retry, STORE } from './parts.ts'

function textOf(dice: Dice, isEvents: boolean): string {
  const end = dice.pick('\n', '\n', '\r\n', isEvents ? '\r' : '\n')
  const data = (n: number) =>
    dice.chance(0.75) ? `{"n":${n},"w":"é😀"}` : dice.pick('2500', '', '{"n":"x"}', '{bad', '[DONE]')
  const event = (n: number) =>
    [
      ...dice.some(0.25, `id: ${n}`, `event: ${dice.pick('delta', 'log')}`, ': ping', 'retry: 250'),
      `data:${dice.pick(' ', '')}${data(n)}`,
      ...dice.some(0.08, 'data'),
      '',
    ].join(end)
  const items = dice.times(1, 4, isEvents ? event : data)
  const last = dice.some(0.3, isEvents ? `data: [DONE]${end}` : '[DONE]')
  return dice.pick('', '', '', '\uFEFF') + [...items, ...last].join(end) + dice.pick(end, end, '')
}

function answerOf(dice: Dice, isEvents: boolean): string {
  const text = textOf(dice, isEvents)
  const size = Buffer.byteLength(text)
  const type = dice.chance(0.93)
    ? isEvents
      ? 'text/event-stream'
      : 'application/x-ndjson'
    : 'application/json'
  return object(
    `text: ${JSON.stringify(text)}`,
    `headers: { 'content-type': '${type}' }`,
    `cuts: [${dice.times(0, 5, () => dice.int(0, size)).toSorted((one, other) => one - other)}]`,
    `gap: ${dice.pick(1, 1, 70, 16_000)}`,
    dice.some(0.4, `stopAt: ${dice.pick(dice.int(0, size), Math.max(0, size - dice.int(1, 3)))}`),
    dice.some(0.25, `end: '${dice.pick('error', 'error', 'hang')}'`),
  )
}

export function stream(dice: Dice): string {
  const isEvents = dice.chance(0.6)
  const schema = dice.pick('typed()', 'typed()', 'z.object({ n: z.number() })')
  const until = dice.some(0.3, `until: '[DONE]'`)
  const reconnect = dice.some(
    0.35,
    `reconnect: ${dice.pick('true', '{ attempts: 1, delay: 40 }', '{ onEnd: true }')}`,
  )
  const format = isEvents
    ? `sse(${dice.pick(schema, 'text()', `byEvent({ delta: ${schema}, log: text(), message: text() })`)}, ${object(until, reconnect)})`
    : `ndjson(${schema}, ${object(until)})`
  const answers = dice.times(1, 2, () => (dice.chance(0.12) ? failure(dice) : answerOf(dice, isEvents)))
  const settings = dice.some(
    0.12,
    'idleTimeout: 500',
    `retry: ${retry(dice)}`,
    `auth: ${auth(dice)}`,
    `use: [${middleware(dice)}]`,
    `onError: ${hook(dice, 'onError')}`,
    `onInvalidReply: ${hook(dice, 'onInvalidReply')}`,
    'signal: AbortSignal.timeout(150)',
  )
  return lines(
    STORE,
    requestClass('Feed', `${dice.pick('GET', 'POST')} /feed`, `response = ${format}`),
    `const fetch = server([${answers.join(', ')}, { status: 204 }])`,
    `const api = createClient({ ${BASE}, fetch })`,
    `await watch('stream', async () => collect(await api.send(new Feed(), ${object(settings)}), ${dice.pick(30, 30, 30, 1)}))`,
  )
}

export function paging(dice: Dice): string {
  const page = (n: number) => {
    const next = dice.pick(
      `'/api/list?cursor=c${n}'`,
      `'?cursor=c${n}'`,
      `'c${n}'`,
      `'c1'`,
      'null',
      `''`,
      `'http://localhost/x'`,
    )
    return dice.chance(0.1)
      ? failure(dice)
      : `{ json: { n: ${n}, next: ${next} }, headers: { link: '<' + ${next} + '>; rel="next"' } }`
  }
  const next = dice.pick(
    'byLink()',
    'byUrl((reply) => reply.next)',
    `byCursor('cursor', (reply) => reply.next)`,
    '(reply) => (reply.next ? new List({ query: { page: reply.n + 1 } }) : undefined)',
  )
  return lines(
    requestClass('List', 'GET /list', 'query = typed()', 'response = typed()'),
    `const api = createClient({ ${BASE}, fetch: server([${dice.times(1, 3, page).join(', ')}, { json: {} }]) })`,
    `await watch('pages', () => collect(pages(api, new List({ query: { size: 2 } }), ${next})))`,
  )
}
