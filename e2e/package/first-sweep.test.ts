// The manual's first sweep, in a folder that has only the packed package and Playwright.
import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, inject, onTestFinished, test } from 'vitest'
import { nodeOf, OLD_NODES } from '../../scripts/nodes.js'
import { chromiumOptions } from '../../scripts/programs.ts'
import { mustRun, run, writeFiles } from '../support/run.ts'
import { serveFiles } from '../support/serve-files.ts'
import { snippetsOf } from './snippets.ts'

const pageWith = (onFailure) => `<h1>Shop</h1><p>Loading…</p><script>
  fetch('/api/me').then((reply) => (reply.ok ? reply.json() : Promise.reject(reply)))
    .then(({ name }) => (document.querySelector('p').textContent = name), ${onFailure})
</script>`

// The least version that the package supports, and the newest that runs with Debian's Chromium.
test.each(['1.51.0', '1.66'])(
  'on Playwright %s it finds a defect, accepts it, and stops a new one',
  async (version) => {
    const folder = mkdtempSync(join(tmpdir(), 'first-sweep-'))
    onTestFinished(() => rmSync(folder, { recursive: true }))
    writeFiles(folder, { 'package.json': '{ "type": "module" }' })
    await mustRun(
      'npm',
      ['install', '--prefer-offline', inject('packed').tarball, `@playwright/test@${version}`],
      folder,
    )
    expect(existsSync(join(folder, 'node_modules/msw'))).toBe(false)

    // Playwright 1.51 hangs on Node 24 before it has loaded any test.
    const node = await nodeOf(OLD_NODES[0])

    async function sweepOf(page, spec) {
      const site = await serveFiles({ '/': page, '/api/me': '{"name":"Ada"}' })
      const use = { baseURL: site.origin, launchOptions: chromiumOptions }
      const config = { reporter: [['list', { printSteps: true }]], use }
      writeFiles(folder, {
        'a.spec.ts': spec,
        'playwright.config.js': `export default ${JSON.stringify(config)}`,
      })
      return run(node, ['node_modules/@playwright/test/cli.js', 'test'], folder, 120_000).finally(site.close)
    }

    const [first] = snippetsOf('docs/sweep.md')
    const { status, output } = await sweepOf(pageWith('() => {}'), first)
    expect([status, output]).toEqual([1, expect.stringContaining('stuck: the page still shows "Loading…"')])
    expect(output).toMatch(/› GET \/api\/me, gateway/)
    expect(output).not.toContain('<!doctype html>')
    expect(existsSync(/screenshot of each: (.*\.html)/.exec(output)[1])).toBe(true)

    const accepting = first.replace('thorough: true', `thorough: true, ${/allow: \[[^]*?],/.exec(output)[0]}`)
    expect(await sweepOf(pageWith('() => {}'), accepting)).toMatchObject({ status: 0 })
    expect(await sweepOf(pageWith('(error) => error.a.b'), accepting)).toMatchObject({
      status: 1,
      output: expect.stringContaining("'GET /api/me crash'"),
    })
  },
)
