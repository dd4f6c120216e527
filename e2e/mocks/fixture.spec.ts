import { createHash } from 'node:crypto'
import { writeFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { mock } from 'request-group/mock'
import { test } from 'request-group/playwright'
import { bundle } from '../../scripts/bundle.ts'
import { createApi, CreateUser, expected, GetMe, GetUser, handlersFor, Upload } from '../fixtures/scenario.ts'
import { serveFiles } from '../support/serve-files.ts'

// Another origin than the page's, which nothing serves.
const baseUrl = 'http://127.0.0.1:4599/v1'
const api = createApi(baseUrl)
test.use({ mockOptions: { handlers: handlersFor(api) } })

let site
test.beforeAll(async () => {
  const script = `import * as all from './e2e/fixtures/scenario.ts'; Object.assign(window, all, { api: all.createApi('${baseUrl}') })`
  site = await serveFiles({
    '/': '<input type="file"><script type="module" src="/app.js"></script>',
    '/app.js': bundle(script),
  })
})
test.afterAll(() => site.close())
test.beforeEach(({ page }) => page.goto(site.origin))

const myName = 'api.trySend(new GetMe()).then(({ data, error }) => data?.name ?? error.kind)'

test('the scenario passes across origins', async ({ page }) => {
  expect(await page.evaluate('runScenario(api)')).toMatchObject(expected)
})

for (const name of ['One', 'Two']) {
  test(`an override and the calls belong to one test: ${name}`, async ({ page, mocks }) => {
    expect(await page.evaluate(myName)).toBe('Me')
    mocks.use(mock(api, GetMe, { id: 1, name }))
    expect(await page.evaluate(myName)).toBe(name)
    expect([mocks.calls(GetMe).length, mocks.calls(GetUser).length]).toEqual([2, 0])
  })
}

test('fail gives a network error until the class is mocked again', async ({ page, mocks }) => {
  mocks.fail(GetMe)
  expect(await page.evaluate(myName)).toBe('network')
  mocks.use(mock(api, GetMe, { id: 1, name: 'Back' }))
  expect(await page.evaluate(myName)).toBe('Back')
})

test('waitFor gives each call once, whether it came before or after', async ({ page, mocks }) => {
  const create = (name) => page.evaluate(`api.send(new CreateUser({ body: { name: '${name}' } }))`)
  await create('Early')
  const waiting = Promise.all([mocks.waitFor(CreateUser), mocks.waitFor(CreateUser)])
  await create('Late')
  expect((await waiting).map(({ body }) => body.name)).toEqual(['Early', 'Late'])
  await expect(mocks.waitFor(CreateUser, { timeout: 50 })).rejects.toThrow('no new call to POST /users')
})

test('a large file from disk arrives whole', async ({ page, mocks }, info) => {
  const contents = Buffer.alloc(3_000_000, Uint8Array.of(0, 255, 13, 10, 7))
  const digest = (data) => createHash('sha256').update(data).digest('hex')
  writeFileSync(info.outputPath('big.bin'), contents)
  await page.setInputFiles('input', info.outputPath('big.bin'))
  mocks.use(mock(api, Upload, async ({ body }) => digest(Buffer.from(await body.file.arrayBuffer()))))
  const send = `api.send(new Upload({ body: { size: 1, file: document.querySelector('input').files[0] } }))`
  expect(await page.evaluate(send)).toBe(digest(contents))
  // Middleware sends a clone, whose body the browser holds in another way.
  expect(await page.evaluate(send.replace('api', 'api.with({ use: [(sent, next) => next(sent)] })'))).toBe(
    digest(contents),
  )
})

test('a wrong mock is a 500, and is kept to fail the test', async ({ page, mocks }) => {
  mocks.use(mock(api, GetMe, {}))
  expect(await page.evaluate(myName)).toBe('http')
  expect(mocks.errors.splice(0)).toMatchObject([
    { message: expect.stringContaining('The mock of GET /users/me is wrong') },
  ])
})

test('a cookie outside Latin-1 harms no request, and reaches the resolver', async ({
  page,
  mocks,
  browserName,
}) => {
  // Firefox calls no route at all for a request with such a cookie.
  const city = browserName === 'firefox' ? encodeURIComponent('東京') : '東京'
  mocks.use(mock(api, GetMe, ({ cookies }) => ({ id: 1, name: cookies.city }), { baseUrl: site.origin }))
  await page.evaluate(`document.cookie = 'city=${city}'`)
  expect(await page.evaluate(`fetch('/app.js').then(({ status }) => status)`)).toBe(200)
  expect(await page.evaluate(myName.replace('api', 'api.with({ baseUrl: location.origin })'))).toBe('東京')
})
