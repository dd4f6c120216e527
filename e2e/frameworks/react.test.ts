import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect as expectPage } from '@playwright/test'
import { expect, onTestFinished, test } from 'vitest'
import { mustRun, run, writeFiles } from '../support/run.ts'
import { startProgram } from '../support/start-program.ts'
import { example, openBrowser, openDevPage } from './example.ts'

const cwd = await example('react')
await mustRun('npm', ['run', 'build'], cwd)
const browser = await openBrowser()

test('with mocks in the service worker: Suspense, a dependent query, and an optimistic update that is undone', async () => {
  // Vite allows one preview of a project at a time, and the spec below starts its own.
  const app = await startProgram(
    'npm',
    (port) => ['start', '--', '--host', '127.0.0.1', '--port', port],
    () => ({ cwd }),
  )
  onTestFinished(app.close)
  const page = await browser.newPage()
  await page.goto(app.origin)
  await page.getByText('Loading…').waitFor()
  await page.getByRole('heading', { name: 'Tasks of Ada' }).waitFor()

  const ship = page.getByLabel('Ship it')
  await ship.click()
  await expectPage(ship).toBeChecked()
  await expectPage(page.getByRole('alert')).toHaveText('The manual comes first.')
  await expectPage(ship).not.toBeChecked()
  expect(await page.evaluate('navigator.serviceWorker.controller.scriptURL')).toContain(
    'mockServiceWorker.js',
  )
})

test('the devtools are on the dev server, and not in the build', async () => {
  const assets = join(cwd, 'dist/assets')
  expect(
    readdirSync(assets).filter((name) => readFileSync(join(assets, name), 'utf8').includes('API devtools')),
  ).toEqual([])

  const page = await openDevPage(browser, cwd)
  await page.getByLabel('Ship it').waitFor()
  await page.getByRole('button', { name: 'API devtools' }).click()
  await page.getByLabel('Ship it').click()
  await expectPage(page.locator('.call summary')).toContainText([
    /SaveTask.*409/,
    /Refresh.*200/,
    /GetMe.*401 → 200/,
  ])
})

test('a click or a key in the devtools leaves the app’s dialog open, and TanStack’s button is free', async () => {
  const page = await openDevPage(browser, cwd)
  await page.getByRole('button', { name: 'Open Tanstack query devtools' }).click({ trial: true })
  await page.getByRole('button', { name: 'New task' }).click()
  // The dialog hides the rest of the page from roles.
  await page.getByText('API devtools').click()
  await page.getByLabel('Filter calls').click()
  await page.keyboard.type('GetMe')
  await expectPage(page.locator('.call:visible')).toHaveCount(1)
  await page.getByLabel('Close the devtools').press('Escape')
  await expectPage(page.getByLabel('Filter calls')).toHaveCount(0)
  await expectPage(page.getByRole('dialog')).toBeVisible()
})

test('its specs pass without the devtools and with them, though the module reads import.meta.env', async () => {
  const passed = (count) => ({ status: 0, output: expect.stringContaining(`${count} passed`) })
  // The sweep is slow, so it runs only once.
  expect(await run('npm', ['test', '--', '--grep-invert', 'failing API'], cwd)).toEqual(passed(3))
  const source = readFileSync(join(cwd, 'src/api.ts'), 'utf8')
  expect(source).toContain('import.meta.env?.DEV ?')
  writeFiles(cwd, { 'src/api.ts': source.replace('import.meta.env?.DEV ?', 'Date.now() ?') })
  expect(await run('npm', ['test'], cwd)).toEqual(passed(4))
})
