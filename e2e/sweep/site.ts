// Serves the page of notes, and a real API for it.
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { expect } from '@playwright/test'
import type { Page } from '@playwright/test'
import { bundle } from '../../scripts/bundle.ts'
import { listen } from '../support/listen.ts'
import type { Listening } from '../support/listen.ts'
import { serveFiles } from '../support/serve-files.ts'

const FRAME = '<!doctype html><title>Notes</title><link rel="icon" href="data:,">'

export function serveNotes(): Promise<Listening> {
  return serveFiles({
    '/': `${FRAME}<main></main><footer><span></span> <span></span> <span></span> <span></span><a href="/about">About</a></footer><script type="module" src="/app.js"></script>`,
    '/about': `${FRAME}<h1>About</h1>`,
    '/app.js': bundle(readFileSync('e2e/fixtures/notes-page.ts', 'utf8')),
  })
}

export function startNotesApi(): Promise<Listening> {
  const notes = [{ id: 1, text: 'Tea', author: 'Ada' }]
  return listen(
    createServer(async (request, response) => {
      const { method, url } = request
      const type = url === '/events' ? 'text/event-stream' : 'application/json'
      response.writeHead(200, { 'access-control-allow-origin': '*', 'content-type': type })
      if (url === '/events') return response.write('data: "Live"\n\n')
      if (method === 'POST') notes[1] = { id: 2, author: 'Bo', ...JSON.parse(await text(request)) }
      return response.end(
        JSON.stringify(url === '/status' ? { state: 'Online' } : method === 'POST' ? notes[1] : notes),
      )
    }),
  )
}

export const addingOn = (url: string) =>
  async function addNote(page: Page): Promise<void> {
    await page.goto(url)
    await page.getByLabel('Note').fill('Milk')
    await page.getByRole('button', { name: 'Add' }).click()
    await expect(page.getByText('Milk')).toBeVisible()
  }
