import { createServer } from 'node:http'
import fc from 'fast-check'
import jsonServer from 'json-server'
import { mockFetch } from 'request-group/mock'
import { mockFromSchemas } from 'request-group/mock/generate'
import { expect, onTestFinished, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { chromiumOptions } from '../../scripts/programs.ts'
import { appFolder, openSite } from '../package/app.ts'
import { command, expectToCompile } from '../package/importer.ts'
import { play, posts, postsOn, steps, through } from '../support/crud-model.ts'
import { seeded } from '../support/index.ts'
import { listen } from '../support/listen.ts'
import { run, writeFiles } from '../support/run.ts'
import { serveFiles } from '../support/serve-files.ts'
import { startDjango } from './apps.ts'

test('300 random writes and reads have the outcomes that json-server gives', async () => {
  const server = await listen(createServer(jsonServer.create().use(jsonServer.router({ posts: [] }))))
  onTestFinished(server.close)
  const api = postsOn(server.origin)
  const handlers = mockFromSchemas(api, { stateful: true })
  handlers.items(posts.list).length = 0
  const sequence = fc.sample(steps, seeded)
  expect(await play(sequence, through(api.with({ fetch: mockFetch(handlers) })))).toEqual(
    await play(sequence, through(api)),
  )
})

const pageWith = (client) => `import { mockFetch } from 'request-group/mock'
  import { mockFromSchemas } from 'request-group/mock/generate'
  import { api, client, ApiNotesCreate, ApiNotesDestroy, ApiNotesList, ApiNotesPartialUpdate } from './api/index.js'
  const { send } = ${client}
  const button = (textContent, request) => Object.assign(document.createElement('button'), { textContent, onclick: () => send(request).then(show) })
  async function show() {
    const rows = (await send(new ApiNotesList())).results.map(({ id, title }) => {
      const row = Object.assign(document.createElement('li'), { title })
      row.append(button('Edit', new ApiNotesPartialUpdate({ params: { id }, body: { title: 'Edited' } })), button('Delete', new ApiNotesDestroy({ params: { id } })))
      return row
    })
    document.body.replaceChildren(button('Add', new ApiNotesCreate({ body: { title: 'Milk' } })), ...rows)
  }
  await show()`
const html = '<script type="module" src="/app.js"></script>'

test('Django’s spec and one line of mocks give a page that needs no server, and a spec that fills its list', async () => {
  const folder = appFolder()
  const django = await startDjango()
  const imported = await command(
    folder,
    'import',
    `${django.origin}/spec.json`,
    '--out',
    'api',
    '--schemas',
    'zod',
  )
  django.close()
  expect(imported).toMatchObject({ status: 0 })

  const mocked = 'client.with({ fetch: mockFetch(mockFromSchemas(api, { stateful: true })) })'
  const { page } = await openSite({ '/': html, '/app.js': bundle(pageWith(mocked), folder) })
  await page.getByRole('button', { name: 'Add' }).click()
  await page.getByTitle('Milk').getByText('Edit').click()
  await page.getByTitle('Edited').getByText('Delete').click()
  await page.getByTitle('Edited').waitFor({ state: 'detached' })
  expect(await page.getByRole('listitem').count()).toBe(3)

  const site = await serveFiles({ '/': html, '/app.js': bundle(pageWith('client'), folder) })
  onTestFinished(site.close)
  await expectToCompile(folder, {
    'notes.spec.ts': `import { expect } from '@playwright/test'
      import { fake, mockFromSchemas } from 'request-group/mock/generate'
      import { test } from 'request-group/playwright'
      import { api, ApiNotesList, ApiNotesRetrieve } from './api/index.js'
      const handlers = mockFromSchemas(api, { stateful: true })
      test.use({ mockOptions: { handlers } })
      for (const round of [1, 2]) test('round ' + round, async ({ page }) => {
        const notes = handlers.items(ApiNotesList)
        expect(notes).toHaveLength(3)
        notes.splice(0, 3, fake(ApiNotesRetrieve, { id: 7, title: 'Tea' }))
        await page.goto('${site.origin}')
        await page.getByTitle('Tea').getByText('Edit').click()
        await page.getByRole('button', { name: 'Add' }).click()
        await page.getByTitle('Milk').waitFor()
        expect(notes.map(({ id, title }) => [id, title])).toEqual([[7, 'Edited'], [8, 'Milk']])
      })`,
  })
  writeFiles(folder, {
    'playwright.config.js': `export default { use: { launchOptions: ${JSON.stringify(chromiumOptions)} } }`,
  })
  expect(await run('playwright', ['test'], folder)).toEqual({
    status: 0,
    output: expect.stringContaining('2 passed'),
  })
})
