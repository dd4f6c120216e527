// Sweeps each app, and saves the verdicts and the report for ../real-apps.ts.
import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import type { Browser, Page } from '@playwright/test'
import { test } from 'request-group/playwright'
import { writeFiles } from '../../e2e/support/run.ts'
import { median } from '../rounds.ts'
import { chosenApps, chosenOptions, RESULTS } from './app.ts'
import type { RealApp, Swept } from './app.ts'

const secondsSince = (start: number) => (performance.now() - start) / 1000

async function timeAlone(browser: Browser, flow: (page: Page) => Promise<void>) {
  const times = []
  for (let round = 0; round < 3; round++) {
    const start = performance.now()
    const context = await browser.newContext()
    await flow(await context.newPage())
    await context.close()
    times.push(secondsSince(start))
  }
  return median(times)
}

for (const name of chosenApps())
  test(`${name} with a failing API`, async ({ browser, sweep }, { attachments }) => {
    const app: RealApp = (await import(`./apps/${name}.ts`)).default
    const server = await app.start()
    try {
      const flow = app.flow(server.origin)
      const options = { ...app.options, ...chosenOptions() }
      const flowSeconds = await timeAlone(browser, flow)
      const start = performance.now()
      const {
        outcomes,
        findings = [],
        notTried,
        message,
      } = await sweep(app.api(server.origin), flow, options).catch((error) => {
        if (!error.findings) throw error
        return error
      })
      const sweepSeconds = secondsSince(start)
      const report = attachments.find((attachment) => attachment.name === 'sweep')!
      writeFiles(RESULTS, { [`${name}.html`]: report.body ?? readFileSync(report.path!) })
      expect(outcomes, 'the verdicts of the sweep').toBeInstanceOf(Array)
      const swept: Swept = { outcomes, findings, notTried, message, flowSeconds, sweepSeconds }
      writeFiles(RESULTS, { [`${name}.json`]: JSON.stringify(swept, null, 2) })
    } finally {
      await server.close()
    }
  })
