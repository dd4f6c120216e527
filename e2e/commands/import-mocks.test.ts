// Generated mocks of an imported spec answer as the spec says.
import { expect, test } from 'vitest'
import { content, expectToCompile, imported, ref, runApp, specOf } from '../package/importer.ts'

const formats = ['time', 'duration', 'byte', 'decimal', 'int64']
const fields = Object.fromEntries(formats.map((format) => [format, { type: 'string', format }]))
const Note = {
  type: 'object',
  required: ['id', ...formats],
  properties: { id: { type: 'integer', example: 7 }, ...fields },
}
const note = content(ref('Note'))
const answering = (responses) => ({ responses })
const parameters = [{ name: 'id', in: 'path', required: true, schema: { type: 'integer' } }]
const spec = specOf(
  {
    '/notes': {
      get: answering({ 200: content({ type: 'array', items: ref('Note') }) }),
      post: answering({ 200: note }),
    },
    '/notes/{id}': { parameters, get: answering({ 200: note }) },
    '/ping': { get: answering({ 200: {} }), post: answering({ 201: {} }), delete: answering({ 202: {} }) },
    '/jobs': { post: answering({ 202: note }), put: answering({ 200: {}, 202: note }) },
  },
  { Note },
)

test.each(['zod', 'valibot'])('with %s, statuses, empty replies, formats and ids', async (library) => {
  const { folder } = await imported(spec, '--schemas', library)
  await expectToCompile(folder)
  const { answers, notes } = await runApp(
    folder,
    `import { mockFetch } from 'request-group/mock'
    import { mockFromSchemas } from 'request-group/mock/generate'
    import { api } from './api/index.js'
    const serve = (stateful) => mockFetch(mockFromSchemas(api, { stateful, baseUrl: 'http://a.test' }))
    const answers = []
    console.warn = () => {} // of the writes that have no state
    for (const fetch of [serve(false), serve(true)])
      for (const line of ['POST /notes', 'GET /ping', 'POST /ping', 'DELETE /ping', 'POST /jobs', 'PUT /jobs']) {
        const [method, path] = line.split(' ')
        const reply = await fetch('http://a.test' + path, { method })
        answers.push(reply.status + ((await reply.text()) && ' body'))
      }
    console.log(JSON.stringify({ answers, notes: await (await serve(false)('http://a.test/notes')).json() }))`,
  )
  const expected = ['200 body', '200', '201', '202', '202 body', '200']
  expect(answers).toEqual([...expected, ...expected])
  expect(notes.slice(0, 2).map(({ id }) => id)).toEqual([7, 8])
  expect(notes[0]).toMatchObject({
    time: expect.stringMatching(/^\d\d:\d\d:\d\d/),
    duration: expect.stringMatching(/^P\w+$/),
    byte: expect.stringMatching(/^([\w+/]{4})+$/),
    decimal: expect.stringMatching(/^\d+\.\d+$/),
    int64: expect.stringMatching(/^\d+$/),
  })
})
