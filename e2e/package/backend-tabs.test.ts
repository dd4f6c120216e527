// The mock backend's `persist`, in Chromium's own storage.
import { chromium } from 'playwright'
import { expect, inject, onTestFinished, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { chromiumOptions } from '../../scripts/programs.ts'
import { serveFiles } from '../support/serve-files.ts'

const script = `
  import { blob, endpoint, multipart, requestGroup } from 'request-group'
  import { mockFetch } from 'request-group/mock'
  import { mockFromSchemas } from 'request-group/mock/generate'
  import { z } from 'zod'
  const Note = z.object({ id: z.int(), text: z.string() })
  const Upload = z.object({ id: z.int(), name: z.string() })
  class Notes extends endpoint('GET', '/notes', { response: z.array(Note) }) {}
  class AddNote extends endpoint('POST', '/notes', { body: Note.omit({ id: true }), response: Note }) {}
  class Files extends endpoint('GET', '/files', { response: z.array(Upload) }) {}
  class AddFile extends endpoint('POST', '/files', { body: multipart(z.object({ file: z.file() })), response: Upload }) {}
  class Download extends endpoint('GET', '/files/{id}/download', { response: blob() }) {}
  const group = requestGroup({ baseUrl: location.origin }, [Notes, AddNote, Files, AddFile, Download])
  const handlers = mockFromSchemas(group, { stateful: true, persist: 'desk' })
  handlers.configure(Notes, { start: [] })
  handlers.configure(Files, { start: [] })
  const api = group.with({ fetch: mockFetch(handlers) })
  const bytesOf = (length) => new Uint8Array(length).map((_, index) => index * 7)

  window.notes = () => api.send(new Notes())
  window.files = () => api.send(new Files())
  window.write = (text, length) =>
    Promise.all(Array.from({ length }, (_, index) => api.send(new AddNote({ body: { text: text + index } }))))
  window.writeAt = (time, text) => new Promise((go) => setTimeout(go, time - Date.now())).then(() => write(text, 30))
  window.upload = (name, length) =>
    api.send(new AddFile({ body: { file: new File([bytesOf(length)], name, { type: 'image/png' }) } }))
  window.download = async (id) => {
    const got = await api.send(new Download({ params: { id } }))
    const [bytes, sent] = [new Uint8Array(await got.arrayBuffer()), bytesOf(got.size)]
    return { type: got.type, size: got.size, isSame: bytes.every((byte, index) => byte === sent[index]) }
  }
`

async function twoTabs() {
  const site = await serveFiles({
    '/': '<script type="module" src="/app.js"></script>',
    '/app.js': bundle(script, inject('packed').app),
  })
  const browser = await chromium.launch(chromiumOptions)
  onTestFinished(() => browser.close().finally(site.close))
  const context = await browser.newContext()
  const warnings = []
  context.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()))
  const tabs = [await context.newPage(), await context.newPage()]
  for (const tab of tabs) await tab.goto(site.origin)
  return { tabs, warnings }
}

test('two tabs that each create 30 items at once keep 60, in each of five rounds', async () => {
  const { tabs, warnings } = await twoTabs()
  const made = []
  for (let round = 0; round < 5; round++) {
    const time = Date.now() + 100
    const writes = tabs.map((tab, index) => tab.evaluate(`writeAt(${time}, '${round} ${index} ')`))
    made.push(...(await Promise.all(writes)).flat())
    made.sort((a, b) => a.id - b.id)
    for (const tab of tabs) expect(await tab.evaluate('notes()')).toEqual(made)
  }
  await tabs[0].reload()
  expect(await tabs[0].evaluate('notes()')).toEqual(made)
  expect([new Set(made.map(({ id }) => id)).size, warnings]).toEqual([300, []])
})

test('an upload lasts over a reload, and downloads in a second tab', async () => {
  const { tabs, warnings } = await twoTabs()
  const { id } = await tabs[0].evaluate(`upload('a.png', 300_000)`)
  await tabs[0].reload()
  for (const tab of tabs)
    expect(await tab.evaluate(`download(${id})`)).toEqual({ type: 'image/png', size: 300_000, isSame: true })
  expect(warnings).toEqual([])
})

test('a file that is too large for the browser gives a warning, and the rest is kept', async () => {
  const { tabs, warnings } = await twoTabs()
  const small = await tabs[0].evaluate(`upload('small.png', 1000)`)
  const large = await tabs[0].evaluate(`upload('large.png', 12_000_000)`)
  const later = await tabs[0].evaluate(`upload('later.png', 2000)`)
  const notes = await tabs[0].evaluate(`write('after', 2)`)
  expect(await tabs[0].evaluate(`download(${large.id})`)).toMatchObject({ size: 12_000_000, isSame: true })
  await expect.poll(() => warnings).toEqual([expect.stringContaining('large.png')])

  await tabs[0].reload()
  for (const tab of tabs) {
    expect([await tab.evaluate('notes()'), await tab.evaluate('files()')]).toEqual([
      notes,
      [small, large, later],
    ])
    expect(await tab.evaluate(`download(${small.id})`)).toMatchObject({ size: 1000, isSame: true })
    expect(await tab.evaluate(`download(${later.id})`)).toMatchObject({ size: 2000, isSame: true })
  }
})
