// A call leaves when the page makes it, with the mocks as without them.
import { writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from '@playwright/test'
import { http } from 'msw'
import { routeMocks } from 'request-group/playwright'
import { listen } from '../support/listen.ts'

const ROUNDS = 5

let site, arrived
test.beforeAll(async () => {
  site = await listen(
    createServer(async (request, response) => {
      if (request.url === '/arrival') {
        for (let tries = 0; tries < 1000 && arrived.length === 0; tries++) await sleep(10)
        if (arrived.length === 0) response.statusCode = 408
      }
      if (request.method === 'POST') {
        const call = { path: request.url, body: '' }
        arrived.push(call)
        call.body = Buffer.concat(await request.toArray().catch(() => [])).toString()
      }
      response.setHeader('content-type', 'text/html').end('<input type="file">')
    }),
  )
})
test.afterAll(() => site.close())

const post = (body, more = '') => `fetch('/first', { method: 'POST', body: ${body}, ${more} })`
const request = (body, more = '') =>
  `fetch(new Request('/first', { method: 'POST', body: ${body}, ${more} }))`
const xhr = (body) => `{ const xhr = new XMLHttpRequest(); xhr.open('POST', '/first'); xhr.send(${body}) }`
const texts = [request, post, xhr].flatMap((send) =>
  [`form('contents')`, `new URLSearchParams('a=contents')`, `'contents'`].map((body) => send(body)),
)
// With no fixture too, a later call may overtake these.
const others = [
  request(`form('contents')`, 'keepalive: true'),
  `navigator.sendBeacon('/first', form('contents'))`,
  ...[request, post, xhr].flatMap((send) =>
    [`new Blob(['contents'])`, 'file', 'form(file)'].map((body) => send(body)),
  ),
]

const behind = {
  'no fixture': () => {},
  'a server behind the mocks': (page) => routeMocks(page, []),
  mocks: (page) =>
    routeMocks(page, [
      http.post('*', async ({ request: sent }) => {
        const call = { path: new URL(sent.url).pathname, body: '' }
        arrived.push(call)
        call.body = await sent.text()
        return new Response()
      }),
    ]),
}

async function open(page) {
  const path = test.info().outputPath('file.txt')
  writeFileSync(path, 'contents')
  await page.goto(site.origin)
  await page.setInputFiles('input', path)
  await page.evaluate(`file = document.querySelector('input').files[0]
    form = (value) => { const made = new FormData(); made.set('a', value); return made }; 0`)
}

const whole = { path: '/first', body: expect.stringContaining('contents') }

for (const [name, prepare] of Object.entries(behind))
  test.describe(`with ${name}`, () => {
    test.beforeEach(({ page }) => prepare(page))

    test('every body arrives whole', async ({ page }) => {
      await open(page)
      // A stock Firefox gives a route no body for a beacon.
      for (const send of [...texts, ...others].filter((call) => !call.includes('Beacon'))) {
        arrived = []
        await page.evaluate(`${send}; 0`)
        await expect.poll(() => arrived, { message: send, intervals: [10] }).toEqual([whole])
      }
    })

    // The server gets the two over different connections, so only the mocks see their order for certain.
    if (name === 'mocks')
      test('a text is not overtaken by the next call @logic', async ({ page }) => {
        await open(page)
        for (const send of texts)
          for (let round = 0; round < ROUNDS; round++) {
            arrived = []
            await page.evaluate(`${send}; fetch('/second', { method: 'POST', body: '{}' }); 0`)
            await expect
              .poll(() => arrived, { message: send, intervals: [10] })
              .toEqual([whole, { path: '/second', body: '{}' }])
          }
      })

    // A navigation may cancel a call with no fixture too, so here the page is held until the call has arrived.
    test('a call has left before the script that made it ends @logic', async ({ page }) => {
      await open(page)
      for (const send of [...texts, ...others]) {
        arrived = []
        const status = await page.evaluate(`${send}
          { const wait = new XMLHttpRequest(); wait.open('GET', '/arrival', false); wait.send(); wait.status }`)
        expect(status, send).toBe(200)
        await expect.poll(() => arrived, { message: send, intervals: [10] }).toEqual([whole])
      }
    })
  })

test('a mock gets from an XHR the form that the browser would send', async ({ page }) => {
  const send = `{ const sent = form(file)
    sent.append('a"\\né', 'one\\ntwo\\r'); sent.append('a', new File(['x'], 'b"\\n.png', { type: 'image/png' }))
    sent.append('none', new File([], '')); ${xhr('sent')} }`
  async function bodySent() {
    arrived = []
    await page.evaluate(send)
    await expect.poll(() => arrived).toEqual([whole])
    const [{ body }] = arrived
    return body.replaceAll(body.split('\r\n')[0], '--boundary')
  }
  await open(page)
  const native = await bodySent()
  await behind.mocks(page)
  expect(await bodySent()).toBe(native)
})
