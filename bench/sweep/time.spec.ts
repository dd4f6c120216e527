import { expect } from '@playwright/test'
import { mockFromSchemas } from 'request-group/mock/generate'
import { routeMocks, test } from 'request-group/playwright'
import { apiOn } from '../../e2e/fixtures/notes-api.ts'
import { addingOn, serveNotes } from '../../e2e/sweep/site.ts'
import { median } from '../rounds.ts'

const api = apiOn('/api')
const handlers = mockFromSchemas(api, { stateful: true })
test.use({ mockOptions: { handlers } })

test('times the flow and its sweep', async ({ browser, sweep }) => {
  const site = await serveNotes()
  const flow = addingOn(`${site.origin}/?client=react`)
  const times = []
  for (let round = 0; round < 7; round++) {
    const start = performance.now()
    const context = await browser.newContext()
    await routeMocks(context, handlers)
    await flow(await context.newPage())
    await context.close()
    times.push(performance.now() - start)
  }
  const start = performance.now()
  const { cases } = await sweep(api, flow)
  console.log(JSON.stringify({ alone: median(times), whole: performance.now() - start, cases: cases.length }))
  site.close()
  expect(cases).toHaveLength(10)
})
