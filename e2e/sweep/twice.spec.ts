// The case 'twice', and the finding `doubled`.
import { expect } from '@playwright/test'
import { ended, LOGIC, test } from './shop.ts'

const FIELD = '<input aria-label="Item" id="item">'
const BUTTON = `${FIELD}<button id="order">Order</button>`
const FORM = `<form id="form">${FIELD}<button id="order">Order</button></form>`
const PLACE = 'position: fixed; inset: 100px auto auto 20px; margin: 0; padding: 0; border: 0'
const DIALOG = `${FIELD}<button id="under" style="${PLACE}">Again</button>
  <dialog id="dialog" open style="${PLACE}"><button id="order">Order</button></dialog>`

const PANEL = DIALOG.replaceAll(/(<\/?)dialog/g, '$1div')

const pageOf = (html, script) => `${html}<p id="note"></p><script>
  const send = (method, headers, more, path = '/api/orders') =>
    fetch(path, { method, headers, body: JSON.stringify({ item: item.value, ...more }) })
      .then(() => (note.textContent = 'Thank you'), () => (note.textContent = 'Could not send it'))
  ${script}
</script>`

const click = (page) => page.getByRole('button', { name: 'Order' }).click()
const enter = (page) => page.getByLabel('Item').press('Enter')
const onSubmit = (body) => `form.onsubmit = (event) => { event.preventDefault(); ${body} }`

/** The clean run, and the case. */
const RUNS = 2

async function sweepOrder({ sweep, shop }, html, act = click) {
  const { url, calls } = await shop(html)
  async function flow(page) {
    await page.goto(url)
    await page.getByLabel('Item').fill('Tea')
    await act(page)
    await expect(page.getByText('Thank you')).toBeVisible()
  }
  return { ...(await ended(sweep(flow, { faults: ['twice'] }))), calls }
}

test('a second click that sends a POST again is doubled, and the server gets it once', async ({
  sweep,
  shop,
}) => {
  const html = pageOf(BUTTON, `order.onclick = () => send('POST')`)
  const { findings, message, calls } = await sweepOrder({ sweep, shop }, html)
  expect(findings, message).toEqual([{ endpoint: 'POST /api/orders', fault: 'twice', kind: 'doubled' }])
  expect(message).toMatch(/disable/i)
  expect(message).toContain('Idempotency-Key')
  expect(calls).toHaveLength(RUNS)
})

const PAGES = {
  'Enter in a form that sends a PATCH': ['doubled', FORM, onSubmit(`send('PATCH')`), enter],
  'a fresh Idempotency-Key for each click': [
    'doubled',
    BUTTON,
    `order.onclick = () => send('POST', { 'Idempotency-Key': crypto.randomUUID() })`,
  ],
  'a fresh id in the path and in the body': [
    'doubled',
    BUTTON,
    `order.onclick = () => send('POST', {}, { id: crypto.randomUUID().replace(/\\d/g, 'x') }, '/api/orders/' + crypto.randomUUID())`,
  ],
  'a number that counts the calls': [
    'unclear',
    BUTTON,
    `let id = 0; order.onclick = () => send('POST', {}, { id: ++id })`,
  ],
  'a toggle in the query': [
    'unharmed',
    BUTTON,
    `let on; order.onclick = () => send('POST', {}, {}, '/api/orders?on=' + (on = !on))`,
  ],
  'a panel that turns invisible over another button': [
    'unharmed',
    PANEL,
    `order.onclick = () => { dialog.style.visibility = 'hidden'; send('POST') }; under.onclick = () => send('POST')`,
  ],
  'one Idempotency-Key for both clicks': [
    'unharmed',
    BUTTON,
    `const key = crypto.randomUUID(); order.onclick = () => send('POST', { 'Idempotency-Key': key })`,
  ],
  'a disabled button': [
    'unharmed',
    BUTTON,
    `order.onclick = () => { order.disabled = true; send('POST').then(() => (order.disabled = false)) }`,
  ],
  'a flag that stops the second Enter': [
    'unharmed',
    FORM,
    `let sending; ${onSubmit(`sending ??= send('POST').then(() => (sending = undefined))`)}`,
    enter,
  ],
  'a dialog that closes over another button': [
    'unharmed',
    DIALOG,
    `order.onclick = () => { dialog.close(); send('POST') }; under.onclick = () => send('POST')`,
  ],
}

for (const [name, [expected, html, script, act]] of Object.entries(PAGES)) {
  test(`${name}: ${expected}`, LOGIC, async ({ sweep, shop }) => {
    const { found, message, calls } = await sweepOrder({ sweep, shop }, pageOf(html, script), act)
    expect(found, message).toEqual([expected])
    expect(calls).toHaveLength(RUNS)
  })
}

test('a PUT or a DELETE may go out twice', LOGIC, async ({ sweep, shop }) => {
  const script = `order.onclick = () => ['PUT', 'DELETE', 'POST'].forEach((method) => send(method))`
  const { findings, message } = await sweepOrder({ sweep, shop }, pageOf(BUTTON, script))
  expect(findings, message).toEqual([{ endpoint: 'POST /api/orders', fault: 'twice', kind: 'doubled' }])
})
