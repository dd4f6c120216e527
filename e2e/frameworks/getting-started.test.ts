// Follows docs/getting-started.md, with its own commands and files.
import { appendFileSync, cpSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { expect as expectPage } from '@playwright/test'
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest'
import { chromiumOptions } from '../../scripts/programs.ts'
import { mustRun, run, writeFiles } from '../support/run.ts'
import { startProgram } from '../support/start-program.ts'
import { openBrowser, openDevPage } from './example.ts'

const [byHand, fromSpec] = readFileSync('docs/getting-started.md', 'utf8').split('## Start from a spec')
const parent = realpathSync(mkdtempSync(join(tmpdir(), 'request-group-start-')))
afterAll(() => rmSync(parent, { recursive: true, maxRetries: 5 }))
const cwd = join(parent, 'my-app')
const { tarball } = inject('packed')
cpSync(tarball, join(parent, basename(tarball)))
const browser = await openBrowser()

const runFirstCommands = (text, folder) => mustRun('bash', ['-ec', /```sh\n(.*?)```/s.exec(text)[1]], folder)

/** Each block whose first line is a comment with the name of a file. */
function writeFilesOf(text) {
  for (const [, code, name] of text.matchAll(/^```\w+\n((?:\/\/|#) (\S+)\n.*?)^```/gms))
    writeFiles(cwd, { [name]: code })
}

async function startFromSpec() {
  writeFilesOf(fromSpec)
  // An operation that the app never sends.
  appendFileSync(
    join(cwd, 'openapi.yaml'),
    '  /unsent:\n    get: { operationId: getUnsent, responses: { 204: { description: None } } }\n',
  )
  await runFirstCommands(fromSpec, cwd)
  const dev = (port) => ['run', 'dev', '--', '--host', '127.0.0.1', '--port', port]
  const server = await startProgram('npm', dev, () => ({ cwd }))
  server.close()
}

describe.each([
  ['written by hand', () => runFirstCommands(byHand, parent).then(() => writeFilesOf(byHand)), ['GetUser']],
  ['from a spec, with Valibot', startFromSpec, ['GetUnsent', 'GetUser']],
])('%s', (_, follow, classes) => {
  beforeAll(async () => void (await follow()))

  test('it compiles and builds, with no mock, converter, devtools or unsent class', async () => {
    expect(await run('npm', ['run', 'build', '--', '--sourcemap'], cwd)).toMatchObject({ status: 0 })
    const built = readdirSync(join(cwd, 'dist'), { recursive: true })
    expect(built).not.toContain('mockServiceWorker.js')
    const sources = built
      .filter((name) => name.endsWith('.map'))
      .flatMap((name) => JSON.parse(readFileSync(join(cwd, 'dist', name), 'utf8')).sources)
    expect(sources).toContainEqual(expect.stringMatching(/request-group\/.*\/call\/call\./))
    expect(sources.filter((path) => /mock|msw|\/testing\/|faker|@valibot/.test(path))).toEqual([])
    const scripts = built.filter((name) => name.endsWith('.js'))
    const code = scripts.map((name) => readFileSync(join(cwd, 'dist', name), 'utf8')).join()
    expect([code.includes('/users/{id}'), code.includes('/unsent')]).toEqual([true, false])
  })

  test('the dev server shows the mocked call, and the explorer lists every class', async () => {
    const page = await openDevPage(browser, cwd)
    await page.getByText('Hello, Ada').waitFor()
    await page.getByRole('button', { name: 'API devtools' }).click()
    await expectPage(page.locator('.call summary')).toContainText(/GetUser.*200/)
    await page.getByRole('tab', { name: 'Explorer' }).click()
    const [, ...options] = await page.getByRole('tabpanel').locator('option').allTextContents()
    expect(options.map((option) => option.split(' ')[0]).toSorted()).toEqual(classes)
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
})
