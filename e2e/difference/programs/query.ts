// The TanStack Query adapter on a real QueryClient, with fetches and mutations that overlap.
import { BASE, lines, object, requestClass } from './dice.ts'
import type { Dice } from './dice.ts'
import { failure, hook } from './parts.ts'

function optionsOf(dice: Dice): [options: string, isInfinite: boolean] {
  const next = dice.pick(`byCursor('cursor', (reply) => reply.next)`, 'byLink()')
  return dice.pick<[string, boolean][]>(
    [`queryOptions(api, new Get({ params: { id: ${dice.int(1, 2)} } }))`, false],
    [
      `queryOptions(api, new List(${dice.pick('', `{ query: { tag: 'a' } }`, '{ query: { tag: undefined } }')}))`,
      false,
    ],
    [`infiniteQueryOptions(api, new List(), ${next})`, true],
  )
}

function mutation(dice: Dice, n: number): string {
  const targets = dice
    .some(
      0.5,
      'Get',
      'List',
      'new Get({ params: { id: 1 } })',
      `queryFilter(api, List, { query: { tag: ${dice.pick(`'a'`, 'null')} } })`,
    )
    .join(', ')
  const invalidates = dice.pick(
    `[${targets}]`,
    `[${targets}]`,
    `() => (count('invalidates'), [${targets}])`,
    `() => fail('invalidates')`,
  )
  const options = `mutationOptions(api, Save, ${object(dice.some(0.9, `invalidates: ${invalidates}`))})`
  return `watch('mutation ${n}', () => new MutationObserver(client, { ...${options}, onSuccess: () => count('onSuccess') }).mutate({ params: { id: ${n} }, body: {} }))`
}

function action(dice: Dice, n: number): string {
  const [options, isInfinite] = optionsOf(dice)
  const observe = `observe(${n}, new ${isInfinite ? 'Infinite' : ''}QueryObserver(client, ${options}))`
  return dice.pick(
    isInfinite
      ? `{ const observer = ${observe}; later(${dice.pick(41, 900)}, () => observer.fetchNextPage()) }`
      : observe,
    dice.pick(observe, `later(${dice.pick(19, 350)}, ${observe}.stop)`),
    `watch('fetch ${n}', () => client.${dice.pick('fetch', 'fetch', 'prefetch')}${isInfinite ? 'Infinite' : ''}Query(${options}))`,
    mutation(dice, n),
    mutation(dice, n),
    dice.pick(
      `watch('cache ${n}', () => client.${dice.pick('cancel', 'invalidate', 'refetch', 'reset')}Queries({ queryKey: queryKey(api${dice.pick('', ', Get', ', new List()')}) }))`,
      `client.setQueryData(queryKey(api, new Get({ params: { id: 1 } })), { version: 'optimistic' })`,
      `observe(${n}, new QueryObserver(client, queryOptions(api, skipToken)))`,
    ),
  )
}

export function query(dice: Dice): string {
  let time = 0
  return lines(
    requestClass('Get', 'GET /notes/{id}', 'response = typed()'),
    requestClass('List', 'GET /notes', 'query = typed()', 'response = typed()'),
    requestClass('Save', 'PUT /notes/{id}', 'body = typed()', 'response = typed()'),
    'let version = 0',
    `const fetch = server(({ method, url }, nth) => {`,
    `  if (method === 'PUT') return { json: { version: ++version }, after: ${dice.pick(11, 97)} }`,
    dice.chance(0.3) &&
      `  if (nth ${dice.pick('=== 0', '=== 1', '> 0')}) return ${dice.pick(failure(dice), '{ status: 404, json: {} }', '{ status: 204 }')}`,
    `  const next = url.includes('cursor') ? null : 'c' + version`,
    `  return { json: { version, next }, headers: next ? { link: '<?cursor=' + next + '>; rel="next"' } : {}, after: [${dice.times(2, 2, () => dice.pick(7, 131, 503))}][nth] ?? 61 }`,
    '})',
    `const api = requestGroup(${object(BASE, 'fetch', dice.some(0.2, 'use: [dedupe()]', `id: 'notes'`, `onError: ${hook(dice, 'onError')}`))}, [Get, List, Save])`,
    `const client = new QueryClient({ defaultOptions: { queries: { retry: ${dice.pick(false, 2)}, staleTime: ${dice.pick(0, 60_000)} } } })`,
    'const shown = {}',
    'const observe = (n, observer) => Object.assign((shown[n] = observer), { stop: observer.subscribe(() => {}) })',
    dice.times(3, 6, (n) => `later(${(time += dice.pick(0, 3, 53, 701))}, () => { ${action(dice, n)} })`),
    'await sleep(200_000)',
    `for (const [n, observer] of Object.entries(shown)) { const { status, data, error } = observer.getCurrentResult(); see('observer ' + n, { status, data: data?.pages ?? data, error }) }`,
    `see('cache', client.getQueryCache().getAll().map(({ queryKey, state }) => ({ queryKey, status: state.status, isInvalidated: state.isInvalidated })))`,
  )
}
