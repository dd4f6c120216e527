import { readdirSync, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { expect as expectPage } from '@playwright/test'
import { expect, onTestFinished, test } from 'vitest'
import { listen } from '../support/listen.ts'
import { mustRun } from '../support/run.ts'
import { example, openBrowser } from './example.ts'

const cwd = await example('angular')
const log = await mustRun('npm', ['run', 'build'], cwd)
const built = join(cwd, 'dist/app/browser')
const files = Object.fromEntries(
  readdirSync(built).map((name) => [`/${name}`, readFileSync(join(built, name), 'utf8')]),
)
const browser = await openBrowser()

test('the build stays inside the default budget, with no warning and no devtools', () => {
  expect(log).not.toMatch(/warning|budget/i)
  expect(files['/main.js']).toContain('/books/{id}')
  expect(Object.values(files).join()).not.toContain('API devtools')
})

test('resource() shows a reply after a retry and a refresh, and then a typed error', async () => {
  const statuses = []
  const server = await listen(
    createServer(({ url, headers }, response) => {
      if (!url.startsWith('/api/'))
        return response
          .setHeader('content-type', url === '/' ? 'text/html' : 'text/javascript')
          .end(files[url] ?? files['/index.html'])
      const send = (status, body) => (
        statuses.push(status),
        response.writeHead(status).end(JSON.stringify(body))
      )
      if (url === '/api/session') return send(201, { token: 'fresh' })
      if (statuses.length === 0) return send(503)
      if (headers.authorization !== 'Bearer fresh') return send(401)
      return url === '/api/books/1' ? send(200, { title: 'Emma' }) : send(404, { detail: 'No such book.' })
    }),
  )
  onTestFinished(server.close)
  const page = await browser.newPage()
  await page.goto(server.origin)
  await page.getByRole('heading', { name: 'Emma' }).waitFor()
  await page.getByRole('button', { name: 'Next' }).click()
  await expectPage(page.getByRole('alert')).toHaveText('No such book.')
  expect(statuses).toEqual([503, 401, 201, 200, 404])
})
