import { multipart, typed } from 'request-group'
import { expect, test } from 'vitest'
import { failure, outgoing, request } from '../../../e2e/support/index.ts'

const send = (options, body) =>
  outgoing(request({ method: 'POST', body: multipart(typed(), options) }, { body }))
const file = new File(['png'], 'a.png', { type: 'image/png' })
const album = { photos: [{ caption: 'c', file }], files: [file], tags: ['t'] }

test.each([
  ['brackets', ['photos[0][caption]', 'photos[0][file]', 'files[0]', 'tags[0]']],
  ['dots', ['photos[0].caption', 'photos[0].file', 'files', 'tags[0]']],
  [{ photos: 'brackets' }, ['photos[0][caption]', 'photos[0][file]', 'files', 'tags']],
])('nested: %j carries files at any depth', async (nested, names) => {
  const parts = await (await send({ nested }, album)).formData()
  expect([...parts.keys()]).toEqual(names)
  expect(await parts.get(names[1]).text()).toBe('png')
})

test('without nested, a file inside an object is refused with the fix', async () => {
  expect((await failure(send(undefined, album))).message).toMatch(
    /photos\.file is a File.*nested: 'brackets'/,
  )
})

test('contentTypes gives a part its type', async () => {
  const contentTypes = { meta: 'application/json', note: 'text/markdown', file: 'image/apng' }
  const body = await (
    await send({ contentTypes, nested: 'dots' }, { meta: { a: 1 }, note: '#', file })
  ).text()
  expect(body).toContain('name="meta"\r\nContent-Type: application/json\r\n\r\n{"a":1}')
  expect(body).toContain('name="note"\r\nContent-Type: text/markdown\r\n\r\n#')
  expect(body).toContain('filename="a.png"\r\nContent-Type: image/apng')
})

test('bad options are refused by name', () => {
  expect(() => multipart(typed(), { nested: 'deep' })).toThrow('nested must be')
  expect(() => multipart(typed(), { contentTypes: { a: 'x\r\nb: c' } })).toThrow('contentTypes must be')
})
