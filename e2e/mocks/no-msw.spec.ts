import { spawnSync } from 'node:child_process'
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from '@playwright/test'
import { serveFiles } from '../support/serve-files.ts'

test('the entry compiles and fails a call where MSW is not installed', async ({ page }) => {
  const folder = mkdtempSync(join(tmpdir(), 'no-msw-'))
  const site = await serveFiles({ '/': '' })
  try {
    for (const name of ['dist', 'package.json'])
      cpSync(name, join(folder, 'node_modules/request-group', name), { recursive: true })
    const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'))
    const needed = ['@playwright', '@types', ...Object.keys(dependencies)].map((name) => name.split('/')[0]!)
    for (const name of new Set(needed))
      symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name))
    for (const name of ['user.mjs', 'user.mts'])
      writeFileSync(join(folder, name), "export * from 'request-group/playwright'")

    const flags = '--noEmit --strict --module nodenext --target esnext --types node user.mts'.split(' ')
    const tsc = resolve('node_modules/typescript/bin/tsc')
    const compiled = spawnSync(process.execPath, [tsc, ...flags], { cwd: folder, encoding: 'utf8' })
    expect([compiled.stdout, compiled.status]).toEqual(['', 0])

    const { routeMocks } = await import(pathToFileURL(join(folder, 'user.mjs')).href)
    const mocks = await routeMocks(page, [])
    mocks.fail('GET /notes/{id}', 503)
    await page.goto(site.origin)
    const statusOf = (path) => page.evaluate(`fetch('${path}').then(({ status }) => status)`)
    expect([await statusOf('/notes/1'), await statusOf('/')]).toEqual([503, 200])
  } finally {
    site.close()
    rmSync(folder, { recursive: true })
  }
})
