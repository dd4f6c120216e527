// What `strict` adds to the usual faults: typing that is lost, a poll that fails, and no pass without evidence.
import { expect } from '@playwright/test'
import { ended, LOGIC, test } from './shop.ts'

const STRICT = { strict: true, faults: ['network'] }

const formOf = (
  onFailure,
) => `<input aria-label="Note" id="note"><input aria-label="Secret" id="secret" type="password">
  <button id="save">Save</button><p id="draft"></p><p id="said" role="alert"></p><script>
    save.onclick = () =>
      fetch('/api/notes', { method: 'POST', body: JSON.stringify({ note: note.value, secret: secret.value }) }).then(
        () => (said.textContent = 'Saved'),
        () => { said.textContent = 'Could not save it. Try later instead.'; ${onFailure} },
      )
  </script>`

const savingOn = (url) => async (page) => {
  await page.goto(url)
  await page.getByLabel('Note').fill('Tea')
  await page.getByLabel('Secret').fill('correct horse')
  await page.getByRole('button').click()
  await expect(page.getByText('Saved')).toBeVisible()
}

test('a form that is cleared when its write fails has lost the text', LOGIC, async ({ sweep, shop }) => {
  const { url } = await shop(formOf(`note.value = secret.value = ''`))
  const { findings, message } = await ended(sweep(savingOn(url), STRICT))
  expect(findings, message).toEqual([{ endpoint: 'POST /api/notes', fault: 'network', kind: 'lost' }])
  expect(message).toContain('"Tea"')
  expect(message).not.toContain('correct horse')
})

for (const [name, onFailure] of [
  ['keeps all but the password', `secret.value = ''`],
  ['shows the text elsewhere', `draft.textContent = 'Draft: ' + note.value; note.value = ''`],
]) {
  test(`a form that ${name} has lost nothing`, LOGIC, async ({ sweep, shop }) => {
    const { url } = await shop(formOf(onFailure))
    const { found, message } = await ended(sweep(savingOn(url), STRICT))
    expect(found, message).toEqual(['told'])
  })
}

test('without strict, a cleared form is no finding', LOGIC, async ({ sweep, shop }) => {
  const { url } = await shop(formOf(`note.value = ''`))
  const { outcomes } = await sweep(savingOn(url), {
    thorough: true,
    faults: ['network'],
  })
  expect(outcomes).toEqual([{ endpoint: 'POST /api/notes', fault: 'network', verdict: 'told' }])
})

const pollOf = (whenOld) => `<p id="state"></p><p id="said"></p><script>
  const load = () =>
    fetch('/api/state').then((reply) => reply.json()).then(
      ({ name }) => (state.textContent = name),
      () => (said.textContent = state.textContent ? '${whenOld}' : 'Could not load it'),
    )
  load()
  setInterval(load, 20_000)
</script>`

const opening = (url) => (page) => page.goto(url)

test(
  'a poll that keeps old data in silence is silent, under strict alone',
  LOGIC,
  async ({ sweep, shop }) => {
    const { url } = await shop(pollOf(''))
    const { findings, message } = await ended(sweep(opening(url), STRICT))
    expect(findings, message).toEqual([
      { endpoint: 'GET /api/state', fault: 'network', after: 1, kind: 'silent' },
    ])

    const { cases } = await sweep(opening(url), { thorough: true, faults: ['network'], dryRun: true })
    expect(cases).toEqual([{ endpoint: 'GET /api/state', fault: 'network' }])
  },
)

test('a poll that says its data is old is told', LOGIC, async ({ sweep, shop }) => {
  const { url } = await shop(pollOf('This is out of date'))
  const { found, message } = await ended(sweep(opening(url), STRICT))
  expect(found, message).toEqual(['told', 'told'])
})

const meOf = (text) => `<p id="me"></p><script>
  fetch('/api/me').then((reply) => reply.json()).then(({ name }) => name, () => '${text}').then((text) => (me.textContent = text))
</script>`

test('an unclear case fails a strict sweep, until it is allowed', LOGIC, async ({ sweep, shop, printed }) => {
  const flow = opening((await shop(meOf('Guten Tag'))).url)
  await expect(sweep(flow, STRICT)).rejects.toThrow("'GET /api/me unclear',")
  const { outcomes } = await sweep(flow, { ...STRICT, allow: ['GET /api/me unclear'] })
  expect(outcomes).toEqual([{ endpoint: 'GET /api/me', fault: 'network', verdict: 'unclear' }])
  expect(printed.join('\n')).not.toMatch(/remove/i)
})

test.describe('a flow that fails on a later run', LOGIC, () => {
  /** The flow calls /api/state in its first run, and fails in place of that in the runs that `fails` picks. */
  async function flowOn(shop, fails = () => true) {
    const { url } = await shop(
      `${meOf('Could not load it')}<button onclick="fetch('/api/state').catch(() => {})">More</button>`,
    )
    let runs = 0
    return async (page) => {
      const run = runs++
      await page.goto(url)
      await expect(page.getByText('Ada')).toBeVisible()
      if (run > 0 && fails(run)) throw new Error('the name is taken')
      await page.getByText('More').click()
    }
  }

  test('fails a strict sweep, until it is allowed', async ({ sweep, shop, printed }) => {
    await expect(sweep(await flowOn(shop), STRICT)).rejects.toThrow("'GET /api/state unclear',")
    const { notTried } = await sweep(await flowOn(shop), { ...STRICT, allow: ['GET /api/state unclear'] })
    expect(notTried).toMatchObject([{ endpoint: 'GET /api/state', fault: 'network' }])
    expect(printed.join('\n')).not.toMatch(/remove/i)
  })

  test('gives any other sweep a warning, with its error and a screenshot', async ({
    sweep,
    shop,
    printed,
  }) => {
    const { notTried } = await sweep(await flowOn(shop), { faults: ['network'] })
    expect(notTried).toMatchObject([{ endpoint: 'GET /api/state', fault: 'network' }])
    expect(printed.join('\n')).toMatch(/the name is taken[^]*\.jpe?g/)
  })

  test('is tried once more', async ({ sweep, shop }) => {
    const flow = await flowOn(shop, (run) => run % 2 === 1)
    const { outcomes } = await sweep(flow, { faults: ['network'], only: ['GET /api/state'] })
    expect(outcomes).toEqual([{ endpoint: 'GET /api/state', fault: 'network', verdict: 'unharmed' }])
  })
})
