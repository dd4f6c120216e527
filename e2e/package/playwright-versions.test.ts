// The sweep leans on private parts of Playwright. It must work on each end of the range, and refuse where one has gone.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, inject, onTestFinished, test } from 'vitest'
import { nodeOf, OLD_NODES } from '../../scripts/nodes.js'
import { chromiumOptions } from '../../scripts/programs.ts'
import { mustRun, run, writeFiles } from '../support/run.ts'
import { serveFiles } from '../support/serve-files.ts'

const LEAST = JSON.parse(readFileSync('package.json', 'utf8')).peerDependencies['@playwright/test'].slice(1)

const PAGE = `<button id="order">Order</button><p id="said"></p><script>
  order.onclick = () =>
    fetch('/api/orders', { method: 'POST' }).then(() => 'Thank you', () => 'Could not send it')
      .then((text) => (said.textContent = text))
</script>`

// The refusals come first, since a process checks its Playwright until the check has passed.
const SPEC = `
  import { expect } from '@playwright/test'
  import { test } from 'request-group/playwright'

  const CHANGES = {
    'click() does not go through': (page) => [page.locator('p'), 'click', async () => {}],
    'hover() cannot be followed': (page) => [page.mainFrame(), 'hover', undefined],
    'goBack() cannot be followed': (page) => [page, 'goBack', undefined],
  }

  for (const [problem, changeOf] of Object.entries(CHANGES)) {
    test(problem, async ({ sweep, page }) => {
      const [instance, name, replacement] = changeOf(page)
      const prototype = Object.getPrototypeOf(instance)
      const original = prototype[name]
      prototype[name] = replacement
      let runs = 0
      const error = await sweep(() => runs++).catch((error) => error)
      prototype[name] = original
      expect(error.message).toMatch(/^sweep: this version of Playwright cannot be used, so nothing was tried/)
      expect(error.message).toContain(problem)
      expect(runs).toBe(0)
    })
  }

  test('a sweep', async ({ sweep }) => {
    async function flow(page) {
      await page.goto('/')
      await page.getByRole('button', { name: 'Order' }).click()
      await expect.soft(page.getByText('Thank you')).toBeVisible()
    }
    const error = await sweep(flow, { faults: ['network', 'twice'] }).catch((error) => error)
    expect(error.outcomes?.map(({ verdict }) => verdict), error.message).toEqual(['told', 'finding'])
    expect(error.findings).toEqual([{ endpoint: 'POST /api/orders', fault: 'twice', kind: 'doubled' }])
  })`

test.each([LEAST, '1.66'])(
  'on Playwright %s it sweeps, and refuses if a part is missing',
  async (version) => {
    const folder = mkdtempSync(join(tmpdir(), 'playwright-version-'))
    const site = await serveFiles({ '/': PAGE, '/api/orders': '{}' })
    onTestFinished(() => {
      site.close()
      rmSync(folder, { recursive: true })
    })
    const config = { reporter: 'list', use: { baseURL: site.origin, launchOptions: chromiumOptions } }
    writeFiles(folder, {
      'package.json': '{ "type": "module" }',
      'playwright.config.js': `export default ${JSON.stringify(config)}`,
      'a.spec.js': SPEC,
    })
    // A cached list of versions may lack the newest.
    const cache = version === LEAST ? ['--prefer-offline'] : []
    await mustRun(
      'npm',
      ['install', ...cache, inject('packed').tarball, `@playwright/test@${version}`],
      folder,
    )

    // Playwright 1.51 hangs on Node 24 before it has loaded any test.
    const node = version === LEAST ? await nodeOf(OLD_NODES[0]) : process.execPath
    const { status, output } = await run(
      node,
      ['node_modules/@playwright/test/cli.js', 'test'],
      folder,
      120_000,
    )
    expect([status, output]).toEqual([0, expect.stringContaining('4 passed')])
  },
)
