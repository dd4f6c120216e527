import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { AxeBuilder } from '@axe-core/playwright'
import { expect, test } from '@playwright/test'
import { mockFetch } from 'request-group/mock'
import { mockFromHar } from 'request-group/mock/har'
import { GetUser, groupOn, Rows, SignIn } from '../fixtures/watched-app.ts'
import { compile, compilers, mustRun } from '../support/run.ts'
import { HOSTILE, SECRETS, startSite } from './site.ts'

let site, page
test.beforeEach(async ({ page: opened }) => {
  page = opened
  site = await startSite()
  await page.goto(site.origin)
})
test.afterEach(() => site.close())

const panel = () => page.getByRole('region', { name: 'API devtools' })
const press = (name, within = panel()) => within.getByRole('button', { name, exact: true }).click()
const tab = (name) => page.getByRole('tab', { name }).click()
const row = (name) =>
  page
    .getByRole('tabpanel')
    .locator('.call', { has: page.locator('strong', { hasText: name }) })
    .first()
const block = (name, title) => row(name).getByRole('group', { name: title, exact: true })
const open = (name) => row(name).locator('summary').click()
const getUser = (id) =>
  page.evaluate(
    `api.trySend(new GetUser({ params: { id: '${id}' } })).then(({ data, error }) => data ?? error.status ?? error.kind)`,
  )
const fault = (name) => page.getByRole('switch', { name })

async function copied(name, how) {
  await open(name)
  await press(`Copy as ${how}`, row(name))
  await expect(block(name, 'Copied text')).toBeVisible()
  return (await block(name, 'Copied text').textContent()).trimEnd()
}

test('a call shows its class, input and reply as text, under a strict policy and hostile styles', async () => {
  await getUser(1)
  await open('GetUser')
  await expect(row('GetUser').locator('summary')).toContainText(/200.*GET \/api\/users\/1/)
  await expect(block('GetUser', 'Input')).toContainText('"id": "1"')
  await expect(block('GetUser', 'Reply')).toContainText('<img src=x')
  await expect(panel().locator('img')).toHaveCount(0)
  await expect(page.getByRole('tab', { name: 'Calls' })).toHaveCSS('color', 'rgb(25, 28, 39)')
  await expect(page.getByRole('tab', { name: 'Calls' })).toHaveCSS('letter-spacing', 'normal')
  expect([(await panel().boundingBox()).width, await page.evaluate('violations')]).toEqual([500, []])
})

test('a reply that fails its schema shows each field in place, and no credential', async () => {
  expect(await getUser('bad')).toBe('decode')
  await open('GetUser')
  await expect(row('GetUser').locator('mark')).toHaveText([
    /^{name: .*expected string/,
    /"id": "one",.*expected number/,
  ])
  await expect(block('GetUser', 'Request headers')).toContainText('authorization: Bearer masked-1')
  await expect(block('GetUser', 'Reply')).toContainText('"extra": "masked-1"')
})

test('it changes no result: values, errors, shared calls and raw replies are as without it', async () => {
  const outcomes = (client) =>
    page.evaluate(`Promise.all([
      ...[1, 1, 404, 'bad', ''].map((id) => ${client}.with({}).trySend(new GetUser({ params: { id } })).then(({ data, error }) => data ?? [error.name, error.message])),
      ${client}.sendRaw(new GetUser({ params: { id: 2 } })).then(async (reply) => [reply.url, reply.type, await reply.text()]),
      ${client}.trySend(GetUser).then(({ error }) => error.message),
    ])`)
  const without = [await outcomes('plain'), site.seen.splice(0).length]
  expect([await outcomes('api'), site.seen.length]).toEqual(without)
  await expect(page.locator('.call')).toHaveCount(6)
})

test('a stream’s items show as they come, and leaving it closes the connection', async () => {
  await page.evaluate(
    `void (async () => { for await (const { n } of await api.send(new Rows())) if (n === 2) break })()`,
  )
  await open('Rows')
  await expect(block('Rows', 'Items')).toHaveText('{"n":0}')
  site.streams[0].write('{"n":1}\n')
  await expect(row('Rows').locator('summary')).toContainText(/2 items.*200 open/)
  site.streams[0].write('{"n":2}\n')
  await expect.poll(() => site.streams[0].destroyed).toBe(true)
  await expect(row('Rows').locator('summary')).not.toContainText('open')
})

test('it filters, and keeps the last 200 calls', async () => {
  await page.evaluate(
    `(async () => { for (let id = 0; id < 205; id++) await api.trySend(new GetUser({ params: { id } }), { fetch: () => new Response() }) })()`,
  )
  await expect(page.locator('.call')).toHaveCount(200)
  await page.getByLabel('Filter calls').fill('getuser /204')
  await expect(page.locator('.call:visible')).toHaveCount(1)
  await page.getByLabel('Filter calls').fill('users/4 nothing')
  await expect(page.getByText('No call matches.')).toBeVisible()
})

test.describe('faults', () => {
  test('a status is retried, an expired token is refreshed, and the timeline says which', async () => {
    await tab('Faults')
    await page.getByLabel('Applies to').selectOption({ index: 1 })
    await page.getByLabel('Which attempts').selectOption('1')
    await fault('Expired token').check()
    expect(await getUser(1)).toMatchObject({ id: 1 })
    await expect(fault('Expired token')).not.toBeChecked()
    await tab('Calls')
    await open('GetUser')
    await expect(block('GetUser', 'Attempts')).toHaveText(
      /1\. 401 .* simulated\s+2\. 200 .* after a token refresh/,
    )

    await tab('Faults')
    await fault('Status').check()
    await getUser(1)
    await tab('Calls')
    await expect(row('GetUser').getByRole('img')).toHaveAccessibleName('Attempts: 503, 200')
    expect(site.seen.map(({ url }) => url)).toEqual(['/api/session', '/api/users/1', '/api/users/1'])
  })

  test('one class can be offline; that shows while the panel is closed too, until it is turned off', async () => {
    await tab('Faults')
    await page.getByLabel('Applies to').selectOption({ index: 1 })
    await fault('Offline').check()
    await expect(panel()).toContainText('Faults are on: Offline for GetUser')
    expect([await getUser(1), await page.evaluate(`api.send(new Echo({ body: 'x' }))`)]).toEqual([
      'network',
      { body: 'x' },
    ])
    await press('Close the devtools')
    await page.getByRole('button', { name: '1 fault on' }).click()
    await press('Turn off')
    expect(await getUser(1)).toMatchObject({ id: 1 })
  })

  test('latency counts against the timeout', async () => {
    await tab('Faults')
    await fault('Latency').check()
    expect(
      await page.evaluate(
        `api.trySend(new Rows(), { timeout: 50, retry: false }).then(({ error }) => error.kind)`,
      ),
    ).toBe('timeout')
    expect(site.seen).toEqual([])
  })

  test('a reply can be edited', async () => {
    await getUser(1)
    await open('GetUser')
    await press('Edit reply')
    await expect(page.getByLabel('Body')).toHaveValue(/^{\n {2}"id": 1,/)
    await page.getByLabel('Body').fill('{ "id": 7, "name": "Edited" }')
    expect([await getUser(1), site.seen.length]).toEqual([{ id: 7, name: 'Edited' }, 1])
  })
})

test.describe('with retry and auth on', { tag: '@logic' }, () => {
  /** Makes `client`, and `call`, which sends a class with this description and gives what the app sees. */
  const setUp = (settings, description = '{}', path = '/thing') =>
    page.evaluate(`{
      const { apiKey, bearer, blob, byStatus, cookieSession, createClient, endpoint, envelope, exponential, text, typed } = library
      const refresh = (client) => client.send(new SignIn({ body: { password: 'hunter-pass' } }))
      const Thing = class Thing extends endpoint('GET', '${path}', { response: typed(), ...${description} }) {}
      window.key = 'hunter-key'
      window.client = devtools(createClient({ baseUrl: '/api', retry: exponential({ baseDelay: 5 }), auth: bearer('hunter-t'), ...${settings} }))
      window.call = () => client.trySend(new Thing()).then(({ status, error }) => error ? [error.kind, error.status, error.body] : status)
    }`)
  const call = () => page.evaluate('call()')
  async function switchOn(name, code?) {
    await tab('Faults')
    if (code) await page.getByLabel('Code').fill(code)
    await fault(name).check()
  }
  const message = 'Simulated error 422'

  test('an edit of a refusal keeps its status and headers, over a reload too', async () => {
    for (const status of [403, 404, 422]) {
      const start = () =>
        setUp(`{ errors: { '4XX': z.object({ title: z.string() }) } }`, '{}', `/refused/${status}`)
      await start()
      await call()
      await open('Thing')
      await press('Edit reply')
      await expect(panel()).toContainText(`It keeps the status ${status}.`)
      await page.getByLabel('Body').fill('{"title":"Edited"}')
      await fault('Keep over a reload').check()
      await page.reload()
      await start()
      expect(await call()).toEqual(['api', status, { title: 'Edited' }])
    }
    await open('Thing')
    await expect(block('Thing', 'Reply headers')).toContainText(/problem\+json[^]*x-trace: 7/)
    expect(site.seen).toHaveLength(3)
  })

  test('no edit is offered for a stream, a download, a raw reply or no reply, but one is for any refusal', async () => {
    for (const [send, count] of [
      [() => page.evaluate(`api.send(new Rows()).then((rows) => rows.next())`), 0],
      [() => setUp('{}', '{ response: blob() }').then(call), 0],
      [() => page.evaluate(`void api.sendRaw(new GetUser({ params: { id: 1 } }))`), 0],
      [() => setUp(`{ fetch: () => Promise.reject(new TypeError('down')) }`).then(call), 0],
      [() => setUp('{}', '{ response: blob() }', '/refused/403').then(call), 1],
      [() => setUp(`{ fetch: () => new Response(null, { status: 403 }) }`).then(call), 1],
    ]) {
      await press('Clear')
      await send()
      await open('')
      await expect(block('', 'Attempts')).toContainText(/1\. (200|403|network)/)
      await expect(panel().getByRole('button', { name: 'Edit reply' })).toHaveCount(count)
    }
  })

  test('a status gets a body that fits the error of the class or the group', async () => {
    await switchOn('Status', '422')
    for (const [error, body] of [
      [
        'z.object({ title: z.string(), status: z.int(), at: z.iso.date() })',
        { title: message, status: 422, at: '2030-01-01' },
      ],
      [`z.object({ list: z.array(z.object({ kind: z.enum(['a', 'b']) })) })`, { list: [{ kind: 'a' }] }],
      ['z.object({ ok: z.literal(false), ref: z.string().regex(/^R$/).optional() })', { ok: false }],
      ['z.union([z.string().regex(/^R$/), z.object({ n: z.number().min(5) })])', { n: 5 }],
      [`envelope('error', z.object({ why: z.string().max(9) }))`, { why: 'Simulated' }],
      ['typed()', { message }],
      ['text()', message],
    ]) {
      await setUp('{}', `{ errors: { 422: ${error} } }`)
      expect(await call()).toEqual(['api', 422, body])
      await setUp(`{ errors: { '4XX': ${error} } }`)
      expect(await call()).toEqual(['api', 422, body])
    }
    await setUp('{}')
    expect([(await call())[0], site.seen]).toEqual(['http', []])
  })

  test('where no body fits, the call says so, and one can be typed', async () => {
    await setUp('{ errors: { 503: z.object({ ref: z.string().regex(/^R$/) }) } }')
    await switchOn('Status')
    expect((await call())[0]).toBe('http')
    await page.getByLabel('Text of the error').fill('{"ref":"R"}')
    await tab('Calls')
    await open('Thing')
    await expect(block('Thing', 'Error')).toContainText('does not fit the declared error')
    expect(await call()).toEqual(['api', 503, { ref: 'R' }])
  })

  for (const headers of ['{}', `{ 'x-api-key': 'hunter-app', 'x-csrf-token': 'hunter-csrf' }`]) {
    test(`a cookie’s session gets 401 until one refresh, with the headers ${headers}`, async () => {
      await setUp(`{ auth: cookieSession({ refresh }), headers: ${headers} }`)
      await switchOn('Expired token')
      expect(await page.evaluate('Promise.all([call(), call()])')).toEqual([200, 200])
      expect(site.seen.map(({ url }) => url)).toEqual(['/api/session', '/api/thing', '/api/thing'])
      await expect(fault('Expired token')).not.toBeChecked()
      await tab('Calls')
      await open('Thing')
      await expect(block('Thing', 'Attempts')).toHaveText(/1\. 401 .*\s+2\. 200 .* after a token refresh/)
    })
  }

  test('a bearer that has no token has none to expire', async () => {
    await setUp(
      `{ auth: bearer(() => undefined, { refresh: async (client) => (await refresh(client)).token }) }`,
    )
    await switchOn('Expired token')
    expect([await call(), site.seen.length]).toEqual([200, 1])
    await expect(panel()).toContainText('No effect so far')
  })

  test('a refresh that fails leaves the session expired', async () => {
    await setUp(
      `{ auth: cookieSession({ refresh: (client) => client.send(new Rows(), { fetch: () => new Response(null, { status: 503 }) }) }) }`,
    )
    await switchOn('Expired token')
    expect([await call(), site.seen]).toEqual([expect.any(Array), []])
    await expect(fault('Expired token')).toBeChecked()
  })

  test('a key gets the declared 401 until it changes, wherever it is sent', async () => {
    for (const settings of [
      `auth: apiKey('X-Shop', () => key)`,
      `auth: apiKey('shop', () => key, { in: 'query' })`,
      `auth: false, headers: { 'x-auth-token': () => key }`,
    ]) {
      await setUp(`{ ${settings}, errors: { 401: typed() } }`)
      await switchOn('Expired token')
      const refused = ['api', 401, { message: 'Simulated error 401' }]
      expect([await call(), await call()]).toEqual([refused, refused])
      expect(await page.evaluate(`key = 'hunter-new'; call()`)).toBe(200)
      await expect(fault('Expired token')).not.toBeChecked()
    }
  })

  test('an expired token says when it has no effect, and lets a sign-in through', async () => {
    await setUp('{ auth: false }')
    await switchOn('Expired token')
    expect(await call()).toBe(200)
    await expect(panel()).toContainText('No effect so far: Thing had no credential')
    await setUp('{ auth: cookieSession({ refresh: () => Promise.reject(new Error()) }) }')
    expect(await page.evaluate(`client.send(new SignIn({ body: { password: 'p' } }))`)).toHaveProperty(
      'token',
    )
    await tab('Explorer')
    await expect(panel().getByText('This client lists no classes')).toBeVisible()
  })

  test('calls are filtered by outcome and by text, and never by a masked value', async () => {
    for (const id of [1, 404, 'hunter-later-1']) await getUser(id)
    await expect(page.locator('.call')).toHaveCount(3)
    await setUp(`{ auth: apiKey('api_key', 'hunter-later-1', { in: 'query' }) }`)
    await call()
    await page.getByLabel('Filter calls').press('Tab')
    await page.keyboard.press('f')
    await expect(page.locator('.call:visible')).toHaveText([/GetUser.*404/])
    await expect(panel()).toContainText('The filter hides 3 of 4.')
    await page.getByLabel('Outcome').selectOption('Succeeded')
    await page.getByLabel('Filter calls').fill('users')
    await expect(panel()).toContainText('The filter hides 2 of 4.')
    await page.getByLabel('Filter calls').fill('hunter')
    await expect(panel()).toContainText('The filter hides 4 of 4.')
  })
})

test('a masked value says so, and so does a masked number', async () => {
  await page.evaluate(`api.send(new Echo({ body: 'secrets' }))`)
  await open('Echo')
  const tags = () =>
    block('Echo', 'Reply')
      .locator('.tag')
      .evaluateAll((all) =>
        all.map((tag) => [tag.parentNode.textContent.trim(), getComputedStyle(tag, '::after').content]),
      )
  await expect.poll(tags).toHaveLength(5)
  expect((await tags())[0]).toEqual(['"pin": 100000,', '"masked"'])
  await block('Echo', 'Reply').locator('.secret').first().click()
  expect((await tags())[1]).toEqual(['hunter-a1', '"real value"'])
})

test('a kept latency that holds back the target can be turned off, which lets the app start', async () => {
  await page.evaluate(
    `sessionStorage.setItem('request-group:faults:#dock', JSON.stringify([['', { latency: 600000 }]]))`,
  )
  await page.reload()
  await press('Close the devtools')
  await page.evaluate(`void devtools(plain, { target: '#dock' })
    .send(new GetUser({ params: { id: 1 } }), { timeout: false })
    .then(() => document.querySelector('main').append(Object.assign(document.createElement('aside'), { id: 'dock' })))`)
  await expect(row('GetUser')).toContainText('pending')
  await press('Turn off')
  await expect(page.locator('#dock .docked .call')).toContainText('200')
  await expect(page.getByRole('separator')).toBeHidden()
})

test.describe('an edited reply with credentials', () => {
  const body = () => page.getByLabel('Body')
  const change = async (edit) => body().fill(edit(await body().inputValue()))
  const fetchSecrets = () =>
    page.evaluate(`api.trySend(new Echo({ body: 'secrets' }), { retry: false }).then(({ data, status, headers, error }) =>
      error?.kind ?? { data, status, token: headers.get('x-auth-token'), etag: headers.get('etag') })`)
  async function edit(name) {
    await open(name)
    await press('Edit reply')
  }

  test('a sign-in gives the app its real token, unless another is typed', async () => {
    const signIn = () => page.evaluate(`api.send(new SignIn({ body: { password: 'hunter-pass' } }))`)
    const real = await signIn()
    await edit('SignIn')
    await expect(body()).toHaveValue(/"token": "masked-\d"/)
    expect(await signIn()).toEqual(real)
    await press('Turn off')
    await fault('Edited reply').check()
    expect(await signIn()).toEqual(real)
    await body().fill('{ "token": "a-token-of-my-own" }')
    expect([await signIn(), site.seen.length]).toEqual([{ token: 'a-token-of-my-own' }, 1])
  })

  test('what was not edited is real: the status, headers, nested values, lists and URLs', async () => {
    const real = await fetchSecrets()
    await edit('Echo')
    await expect(body()).not.toHaveValue(/hunter|918273/)
    await change((text) => text.replace('Ada', 'Bo').replace('page=1', 'page=2'))
    const data = { ...SECRETS, name: 'Bo', next: SECRETS.next.replace('page=1', 'page=2') }
    expect([await fetchSecrets(), site.seen.length]).toEqual([{ ...real, data }, 1])
    expect(real).toMatchObject({ status: 201, token: 'hunter-header' })
  })

  test('a moved stand-in is real for the app, and masked on screen, in copies and in the next edit', async () => {
    await fetchSecrets()
    await edit('Echo')
    const { token, user } = JSON.parse(await body().inputValue())
    await body().fill(JSON.stringify({ a: token, b: user.pin }))
    await tab('Calls')
    await press('Clear')
    const moved = { a: SECRETS.token, b: SECRETS.user.pin }
    expect((await fetchSecrets()).data).toEqual(moved)
    expect(await copied('Echo', 'mock')).toContain('masked-')
    await expect(block('Echo', 'Reply')).toContainText('"a": "masked-')
    await expect(panel()).not.toContainText(/hunter|918273/)
    await press('Edit reply')
    await expect(body()).not.toHaveValue(/hunter|918273/)
    expect((await fetchSecrets()).data).toEqual(moved)
  })

  test('no real value is stored, so after a reload the panel says so and sends no stand-in', async () => {
    await fetchSecrets()
    await edit('Echo')
    await fault('Keep over a reload').check()
    const stored = await page.evaluate('JSON.stringify([{ ...sessionStorage }, { ...localStorage }])')
    expect(stored).toContain('masked-')
    expect(stored).not.toMatch(/hunter|918273/)

    await page.reload()
    await expect(panel()).toContainText('Edited reply for Echo (a real value is not known)')
    expect(await fetchSecrets()).toBe('network')
    await tab('Faults')
    await page.getByLabel('Applies to').selectOption({ label: 'Echo · PUT /echo' })
    await expect(panel()).toContainText(/real value of masked-\d.* is not known.*header x-auth-token/)
    await body().fill('{ "token": "mine" }')
    expect(await fetchSecrets()).toEqual({ data: { token: 'mine' }, status: 201, token: null, etag: '"v1"' })
    expect(site.seen).toHaveLength(1)
  })
})

for (const [how, make] of Object.entries({
  'a second group': `devtools(groupOn('/api/eu'))`,
  'with()': `devtools(api.with({ baseUrl: '/api/eu' }))`,
})) {
  test(`clients that share a class have an entry each, in the explorer and the faults: ${how}`, async () => {
    await page.evaluate(`void (window.eu = ${make})`)
    // As a hot reload does.
    await page.evaluate(`void devtools(groupOn('/api'))`)
    const labels = ['/api', '/api/eu'].map((base) => `GetUser at ${base} · GET /users/{id}`)
    await tab('Explorer')
    const chooser = page.getByRole('combobox', { name: 'Class' })
    await expect(chooser.locator('option', { hasText: 'GetUser' })).toHaveText(labels)
    for (const label of labels) {
      await chooser.selectOption({ label })
      await page.getByRole('textbox', { name: 'id params' }).fill('1')
      await press('Send')
      await expect(block('GetUser', 'Reply')).toBeVisible()
    }
    expect(site.seen.map(({ url }) => url)).toEqual(['/api/users/1', '/api/eu/users/1'])

    await tab('Faults')
    await page.getByLabel('Applies to').selectOption({ label: labels[1] })
    await fault('Offline').check()
    await expect(panel()).toContainText('Offline for GetUser at /api/eu')
    expect(await getUser(1)).toMatchObject({ id: 1 })
    expect(
      await page.evaluate(`eu.trySend(new GetUser({ params: { id: 1 } })).then(({ error }) => error.kind)`),
    ).toBe('network')
  })
}

test('clients that share an id or have a resolver are told apart too, with no credential', async () => {
  await page.evaluate(`for (const settings of [
    { id: 'shop', baseUrl: '/a' },
    { id: 'shop', baseUrl: '/b?api_key=hunter-key' },
    { id: 'tenant', baseUrl: () => '/c' },
  ]) devtools(plain.with(settings))`)
  await tab('Explorer')
  await expect(page.getByRole('tabpanel').locator('option', { hasText: 'Rows' })).toHaveText(
    ['/api', '/a (shop)', '/b?api_key=*** (shop)', 'tenant'].map((base) => `Rows at ${base} · GET /rows`),
  )
})

test('the explorer sends a GET at once, and anything else only after asking', async () => {
  await tab('Explorer')
  await page.getByRole('combobox', { name: 'Class' }).selectOption({ label: 'GetUser · GET /users/{id}' })
  await page.getByRole('textbox', { name: 'id params' }).fill('a b')
  await press('Send')
  await expect(block('GetUser', 'Reply')).toContainText('"id": 1')

  await page.getByRole('combobox', { name: 'Class' }).selectOption({ label: 'Upload · POST /upload' })
  await page.getByLabel('size').fill('3')
  await page.getByLabel('kind').selectOption('b')
  await page.getByLabel('since').fill('2026-01-02T03:04:05Z')
  await page
    .getByLabel('file body')
    .setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('contents') })
  await page.getByLabel('tags').fill('[x')
  await press('Send')
  await expect(page.getByRole('alert')).toContainText('tags must be JSON')
  await page.getByLabel('tags').fill('["x"]')
  await press('Send')
  await press('Cancel')
  await press('Send')
  await press('Send the POST')
  await expect(block('Upload', 'Reply')).toBeVisible()
  expect(site.seen).toMatchObject([
    { url: '/api/users/a%20b' },
    {
      url: '/api/upload?size=3&kind=b&since=2026-01-02T03%3A04%3A05.000Z',
      body: expect.stringContaining('contents'),
    },
  ])
})

test.describe('taking it along', () => {
  test('the curl command sends the same text from a real shell', async ({ browserName }, info) => {
    mkdirSync(info.outputPath(browserName), { recursive: true })
    for (const body of [HOSTILE, "@it's $HOME"]) {
      await press('Clear')
      await page.evaluate((text) => window.api.send(new window.Echo({ body: text })), body)
      const command = await copied('Echo', 'curl')
      expect(command).not.toContain('hunter')
      expect(
        JSON.parse(
          await mustRun('bash', ['-c', `${command} --silent --noproxy '*'`], info.outputPath(browserName)),
        ),
      ).toEqual({ body })
    }
  })

  test('copied mocks compile', async () => {
    const mocks = []
    for (const id of [1, 404, 'bad']) {
      await press('Clear')
      await getUser(id)
      mocks.push(await copied('GetUser', 'mock'))
    }
    await page.evaluate(`api.send(new SignIn({ body: { password: 'hunter-pass' } }))`)
    await page.evaluate(`api.send(new Rows()).then((rows) => rows.next())`)
    mocks.push(await copied('SignIn', 'mock'), await copied('Rows', 'mock'))
    expect(mocks.join()).not.toContain('hunter')
    expect(mocks).toMatchObject([
      expect.stringMatching(/^mock\(api, GetUser, {/),
      "mock(api, GetUser, ({ reply }) => reply(404, { title: 'Gone' }))",
      expect.stringContaining('new Response('),
      expect.stringContaining('{ token: '),
      'mock(api, Rows, [{ n: 0 }])',
    ])

    // In the checkout, where the imports resolve.
    const folder = mkdtempSync(resolve('.generated-'))
    const source = `import { mock } from 'request-group/mock'
      import { GetUser, groupOn, Rows, SignIn } from '../e2e/fixtures/watched-app.js'
      const api = groupOn('/')\n${mocks.join('\n')}`
    const compiled = await compile(
      compilers[1].tsc,
      folder,
      { 'mocks.ts': source },
      { rootDir: join(folder, '..') },
    )
    rmSync(folder, { recursive: true })
    expect(compiled).toEqual({ status: 0, output: '' })
  })

  test('the saved HAR has no credential, and replays', async () => {
    await page.evaluate(`api.send(new SignIn({ body: { password: 'hunter-pass' } }))`)
    await page.evaluate(`api.send(new Rows()).then((rows) => rows.next())`)
    await getUser(1)
    // Playwright reports no download from a stock Firefox, and the page's policy lets it fetch no blob.
    await page.evaluate(() => void (URL.createObjectURL = (blob) => ((window.saved = blob), '#')))
    await page.evaluate(() => void (HTMLAnchorElement.prototype.click = () => {}))
    await press('Save HAR')
    await expect.poll(() => page.evaluate('!!window.saved')).toBe(true)
    const har = await page.evaluate('saved.text()')
    expect(har).not.toContain('hunter')

    const group = groupOn(`${site.origin}/api`)
    const { send } = group.with({ fetch: mockFetch(mockFromHar(group, har)) })
    expect(await send(new GetUser({ params: { id: 1 } }))).toEqual({ id: 1, name: HOSTILE })
    expect(await send(new SignIn({ body: { password: 'hunter-pass' } }))).toHaveProperty('token')
    expect(await Array.fromAsync(await send(new Rows()))).toEqual([{ n: 0 }])
  })
})

test('it works by keyboard alone, and keeps keys from the page', async () => {
  await page.evaluate(`addEventListener('keydown', ({ key }) => (window.lastKey = key))`)
  for (const key of ['Tab', 'ArrowRight', 'Tab', 'Tab', 'Tab', 'Space']) await page.keyboard.press(key)
  await expect(fault('Latency')).toBeChecked()
  await page.keyboard.press('Escape')
  await expect(page.getByRole('button', { name: 'API devtools' })).toBeFocused()
  await page.keyboard.press('Enter')
  await expect(page.getByRole('tab', { name: 'Faults' })).toBeFocused()
  expect(await page.evaluate('lastKey')).toBe('Tab')
})

for (const [scheme, width] of [
  ['light', 1280],
  ['dark', 360],
]) {
  test(`${scheme} at ${width} px: each tab passes axe, and fits`, async () => {
    await page.setViewportSize({ width, height: 700 })
    // Firefox cannot be told to prefer dark here, so there the page chooses it.
    await page.emulateMedia({ colorScheme: scheme }).catch(() => {})
    if (scheme === 'dark' && !(await page.evaluate(`matchMedia('(prefers-color-scheme: dark)').matches`)))
      await page.evaluate(
        `document.documentElement.style.colorScheme = 'dark'; document.querySelector('request-group-devtools').remove()`,
      )
    await expect(panel().locator('.panel')).toHaveCSS(
      'background-color',
      scheme === 'dark' ? 'rgb(24, 27, 36)' : 'rgb(255, 255, 255)',
    )
    await getUser('bad')
    await open('GetUser')
    const steps = {
      Calls: () => expect(row('GetUser').locator('mark').first()).toBeVisible(),
      Faults: () => fault('Offline').check(),
      Explorer: () =>
        page
          .getByRole('combobox', { name: 'Class' })
          .selectOption({ label: 'Echo · PUT /echo' })
          .then(() => press('Send')),
    }
    for (const [name, step] of Object.entries(steps)) {
      await tab(name)
      await step()
      const { violations } = await new AxeBuilder({ page })
        .setLegacyMode()
        .include('request-group-devtools')
        .analyze()
      expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([])
      const overflow = await page
        .getByRole('tabpanel')
        .locator('.scroll')
        .evaluate((view) => view.scrollWidth - view.clientWidth)
      expect([overflow, (await panel().boundingBox()).x >= 0]).toEqual([0, true])
    }
  })
}

test.describe('in an app that exists', () => {
  test('closed, it is one slim tab that covers no corner', async () => {
    await press('Close the devtools')
    const own = page.locator('request-group-devtools *')
    expect(await own.evaluateAll((all) => all.map(({ className }) => className.split(' ')[0]))).toEqual([
      'root',
      'opener',
    ])
    const { x, y, width, height } = await own.last().boundingBox()
    const view = await page.evaluate('[document.documentElement.clientWidth, innerHeight]')
    expect([width < 24, Math.round(x + width), y > 100, y + height < view[1] - 100]).toEqual([
      true,
      view[0],
      true,
      true,
    ])
  })

  test('it is resized by a drag or by keys, and remembers that', async () => {
    const width = async () => Math.round((await panel().boundingBox()).width)
    const handle = page.getByRole('separator')
    const { x } = await panel().boundingBox()
    await handle.hover()
    await page.mouse.down()
    await page.mouse.move(x - 100, 300)
    await page.mouse.up()
    expect(await width()).toBe(600)
    await handle.press('ArrowRight')
    await page.reload()
    expect(await width()).toBe(576)
  })

  test('faults outlast a reload only once that is switched on', async () => {
    for (const [keeps, outcome] of [
      [false, { id: 1 }],
      [true, 503],
    ]) {
      await tab('Faults')
      await fault('Status').check()
      await fault('Keep over a reload').setChecked(keeps)
      await page.reload()
      expect([await getUser(1)]).toMatchObject([outcome])
    }
  })

  test('JSON folds, and a masked value shows on a click but not in a copy', async () => {
    await getUser('bad')
    await open('GetUser')
    await press('masked-1', block('GetUser', 'Request headers'))
    await expect(block('GetUser', 'Request headers')).toContainText('Bearer hunter1-token')
    await block('GetUser', 'Input').getByRole('button', { name: 'Fold' }).last().click()
    await expect(block('GetUser', 'Input').getByText('"bad"')).toBeHidden()
    await press('Copy as curl')
    await expect(block('GetUser', 'Copied text')).toContainText('Bearer masked-1')
  })

  test('a reply that onInvalidReply lets through has its field marked', async () => {
    await page.evaluate(`api.send(new GetUser({ params: { id: 'bad' } }), { onInvalidReply() {} })`)
    await open('GetUser')
    await expect(row('GetUser').locator('summary')).toContainText(/invalid.*200/)
    await expect(row('GetUser').locator('mark').last()).toHaveText(/"id": "one",.*expected number/)
  })
})
