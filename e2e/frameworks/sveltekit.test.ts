import { expect, test } from 'vitest'
import { openBrowser, startBuilt } from './example.ts'

const app = await startBuilt('sveltekit')
const browser = await openBrowser()

test('a universal load renders on the server, and the browser fetches only for the next page', async () => {
  const page = await browser.newPage()
  const asked = []
  page.on('request', (sent) => sent.url().includes('/api/') && asked.push(new URL(sent.url()).search))
  const response = await page.goto(app.origin)
  expect([response.status(), await response.text()]).toEqual([
    200,
    expect.stringContaining('<li>Les Misérables</li>'),
  ])

  await page.getByText('Hydrated').waitFor()
  expect(await page.getByRole('listitem').allTextContents()).toEqual(['Emma', 'Les Misérables'])
  expect(asked).toEqual([])

  await page.getByRole('link').click()
  await page.getByText('Middlemarch').waitFor()
  expect(asked).toEqual(['?page=2'])
})
