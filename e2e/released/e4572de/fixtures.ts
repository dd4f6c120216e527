// Fixtures of an app's own, built on the package's.
import type { Page } from '@playwright/test'
import { test as base } from 'request-group/playwright'
import type { Mocks, Sweep } from 'request-group/playwright'
import { api, ListTasks } from './tasks.js'

type Flow = Parameters<Sweep>[1]
type Options = NonNullable<Parameters<Sweep>[2]>

const quick: Options = { timeout: 5000 }
export const timeoutOf = (options: Options): number | undefined => options.timeout
export const optionsOf = (...args: Parameters<Sweep>): Options | undefined => args[2]

export const test = base.extend<{ check: (flow: Flow) => Promise<unknown> }>({
  sweep: async ({ sweep }, use) =>
    use((first: any, second?: any, third?: any) => sweep(first, second, third)),
  check: async ({ sweep }, use) => use((flow) => sweep(flow, quick)),
})

export const withOptions = (sweep: Sweep): ((flow: Flow, options?: Options) => Promise<unknown>) => sweep
export const passOn = (sweep: Sweep, ...args: [flow: Flow, options?: Options]) => sweep(...args)
export const passAll = (sweep: Sweep, ...args: Parameters<Sweep>) => sweep(...args)
export const byKind =
  (sweep: Sweep): Sweep =>
  (first: Flow | Parameters<Sweep>[0], ...rest: any[]) =>
    typeof first === 'function' ? sweep(first, rest[0]) : sweep(first, rest[0], rest[1])
export const groupless = (sweep: Sweep): ((flow: (page: Page) => unknown) => Promise<unknown>) => sweep
export const logged = (mocks: Mocks): Mocks => ({ ...mocks, fail: (target) => mocks.fail(target) })

test.use({ mockOptions: { onUnhandled: 'error' }, sweepOptions: { allow: ['GET /tasks silent'] } })

test('with a group and without', async ({ sweep, mocks }) => {
  const { outcomes } = await sweep((page) => page.goto('/'))
  await sweep((page, own) => own.mocks.fail(page.url()), {
    allow: ({ kind }) => kind === outcomes[0]?.endpoint,
  })
  await sweep(api, (page) => page.goto('/'), { only: [ListTasks] })
  ;['GET /tasks', ListTasks].forEach(mocks.fail)
  mocks.fail('GET /tasks', 500, { after: 1 })
  // @ts-expect-error A group needs a flow.
  await sweep(api)
  // @ts-expect-error A flow comes second.
  await sweep(api, { timeout: 1 })
  // @ts-expect-error There is no such option.
  await sweep(() => {}, { timeout: 1, onyl: [] })
  // @ts-expect-error There is no such option.
  mocks.fail(ListTasks, 500, { afetr: 1 })
})
