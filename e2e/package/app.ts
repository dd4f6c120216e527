import { mkdtempSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { chromium } from 'playwright'
import type { Page } from 'playwright'
import { inject, onTestFinished } from 'vitest'
import { chromiumOptions } from '../../scripts/programs.ts'
import { listen } from '../support/listen.ts'
import { mustRun } from '../support/run.ts'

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

/** An empty page in Chromium, from a server that gives `script` as /app.js. */
export async function openPage(script: string): Promise<Page> {
  const site = await listen(
    createServer(({ url }, response) => {
      const isScript = url === '/app.js'
      response
        .writeHead(200, { 'content-type': isScript ? 'text/javascript' : 'text/html' })
        .end(isScript ? script : '')
    }),
  )
  const browser = await chromium.launch(chromiumOptions)
  onTestFinished(() => browser.close().finally(site.close))
  const page = await browser.newPage()
  await page.goto(site.origin)
  return page
}
