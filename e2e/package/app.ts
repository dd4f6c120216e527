import { cpSync, mkdtempSync, symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { chromium } from 'playwright'
import type { BrowserContextOptions, Page } from 'playwright'
import { inject, onTestFinished } from 'vitest'
import { chromiumOptions } from '../../scripts/programs.ts'
import { mustRun } from '../support/run.ts'
import { serveFiles } from '../support/serve-files.ts'

/** An empty folder in the app that has the packed package installed. */
export function appFolder(): string {
  return mkdtempSync(join(inject('packed').app, 'case-'))
}

/** Runs a module in Node and gives what it prints. It fails if the process does not exit by itself. */
export function runModule(
  source: string,
  folder = inject('packed').app,
  flags: string[] = [],
): Promise<string> {
  return mustRun(process.execPath, [...flags, '--input-type=module', '--eval', source], folder, 20_000)
}

/** As `appFolder`, where the package finds this checkout's `source` under the name `msw`. */
export function appWithMsw(source: string): string {
  const folder = appFolder()
  const modules = join(folder, 'node_modules')
  cpSync(join(inject('packed').app, 'node_modules/request-group'), join(modules, 'request-group'), {
    recursive: true,
  })
  symlinkSync(resolve('node_modules', source), join(modules, 'msw'))
  return folder
}

/** A page in Chromium at `path` on a site of these files. */
export async function openSite(
  files: Record<string, string>,
  path = '/',
  options: BrowserContextOptions = {},
) {
  const site = await serveFiles(files)
  const browser = await chromium.launch(chromiumOptions)
  onTestFinished(() => browser.close().finally(site.close))
  const page = await browser.newPage(options)
  await page.goto(site.origin + path)
  return { page, site }
}

/** An empty page, from a server that gives `script` as /app.js. */
export async function openPage(script: string): Promise<Page> {
  return (await openSite({ '/': '', '/app.js': script })).page
}
