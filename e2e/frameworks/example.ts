import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { chromium } from 'playwright'
import type { Browser, Page } from 'playwright'
import { afterAll, inject, onTestFinished } from 'vitest'
import { chromiumOptions } from '../../scripts/programs.ts'
import type { Listening } from '../support/listen.ts'
import { mustRun, writeFiles } from '../support/run.ts'
import { startProgram } from '../support/start-program.ts'

Object.assign(process.env, {
  NEXT_TELEMETRY_DISABLED: '1',
  NUXT_TELEMETRY_DISABLED: '1',
  NG_CLI_ANALYTICS: 'false',
  CHROMIUM_PATH: chromiumOptions.executablePath,
})
// Vitest sets it to "test", under which a build would not be one for production.
delete process.env.NODE_ENV

/** A new project that has the packed package, and nothing of this checkout above it. */
export async function project(
  manifest: { dependencies?: object; [field: string]: unknown },
  from?: string,
): Promise<string> {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'request-group-example-')))
  afterAll(() => rmSync(folder, { recursive: true, maxRetries: 5 }))
  if (from)
    cpSync(from, folder, { recursive: true, filter: (path) => !/node_modules|package-lock/.test(path) })
  const dependencies = { ...manifest.dependencies, 'request-group': `file:${inject('packed').tarball}` }
  writeFiles(folder, { 'package.json': JSON.stringify({ ...manifest, dependencies }) })
  await mustRun('npm', ['install', '--prefer-offline', '--ignore-scripts', '--no-audit'], folder)
  return folder
}

export function example(name: string): Promise<string> {
  return project(JSON.parse(readFileSync(`examples/${name}/package.json`, 'utf8')), `examples/${name}`)
}

/** Builds an example, and starts its server on the `PORT` that it is given. */
export async function startBuilt(name: string): Promise<Listening> {
  const cwd = await example(name)
  await mustRun('npm', ['run', 'build'], cwd)
  const app = await startProgram(
    'npm',
    () => ['start'],
    (PORT) => ({ cwd, env: { ...process.env, PORT, HOST: '127.0.0.1' } }),
  )
  afterAll(app.close)
  return app
}

/** A page of a project on its Vite dev server. */
export async function openDevPage(browser: Browser, cwd: string): Promise<Page> {
  const app = await startProgram(
    'npm',
    (port) => ['run', 'dev', '--', '--host', '127.0.0.1', '--port', port],
    () => ({ cwd }),
  )
  onTestFinished(app.close)
  const page = await browser.newPage()
  await page.goto(app.origin)
  return page
}

export async function openBrowser(): Promise<Browser> {
  const browser = await chromium.launch(chromiumOptions)
  afterAll(() => browser.close())
  return browser
}
