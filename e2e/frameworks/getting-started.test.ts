// Follows docs/getting-started.md, with its own commands and files.
import { cpSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { expect as expectPage } from '@playwright/test'
import { afterAll, expect, inject, test } from 'vitest'
import { chromiumOptions } from '../../scripts/programs.ts'
import { snippetsOf } from '../package/snippets.ts'
import { mustRun, run, writeFiles } from '../support/run.ts'
import { openBrowser, openDevPage } from './example.ts'

const PAGE = 'docs/getting-started.md'
const parent = realpathSync(mkdtempSync(join(tmpdir(), 'request-group-start-')))
afterAll(() => rmSync(parent, { recursive: true, maxRetries: 5 }))
const cwd = join(parent, 'my-app')
const { tarball } = inject('packed')
cpSync(tarball, join(parent, basename(tarball)))

await mustRun('bash', ['-ec', /```sh\n(.*?)```/s.exec(readFileSync(PAGE, 'utf8'))[1]], parent)
writeFiles(cwd, Object.fromEntries(snippetsOf(PAGE).map((code) => [/^\/\/ (\S+)/.exec(code)[1], code])))
const browser = await openBrowser()

test('it compiles and builds, without the worker script', async () => {
  expect(await run('npm', ['run', 'build'], cwd)).toMatchObject({ status: 0 })
  expect(readdirSync(join(cwd, 'dist'))).not.toContain('mockServiceWorker.js')
})

test('the dev server shows the mocked call, on the page and in the devtools', async () => {
  const page = await openDevPage(browser, cwd)
  await page.getByText('Hello, Ada').waitFor()
  await page.getByRole('button', { name: 'API devtools' }).click()
  await expectPage(page.locator('.call summary')).toContainText(/GetUser.*200/)
})

test('its specs pass', async () => {
  // In place of the step that downloads a browser.
  writeFiles(cwd, {
    'local.config.ts': `import config from './playwright.config'
      export default { ...config, use: { ...config.use, launchOptions: ${JSON.stringify(chromiumOptions)} } }`,
  })
  expect(await run('npx', ['playwright', 'test', '-c', 'local.config.ts'], cwd)).toEqual({
    status: 0,
    output: expect.stringContaining('3 passed'),
  })
})
