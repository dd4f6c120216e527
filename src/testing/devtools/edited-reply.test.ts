import { expect, test } from 'vitest'
import { maskers } from '../har/mask-call.ts'
import { standIns } from '../har/stand-ins.ts'
import { editOf, realReply } from './edited-reply.ts'

function edit(text: string) {
  const stock = standIns()
  const mask = maskers(stock, { candidates: [] }, {}).text
  mask(text)
  const { reply, ...original } = editOf({ text, headers: [] }, { text: mask(text), headers: [] }, stock.of)
  return { reply, original }
}

test.each([
  ['a JWT', '{"name":"Ada","id_token":"eyJhunter.hunter.hunter"}'],
  ['a scheme', '{"name":"Ada","authorization":"Bearer hunter-1"}'],
  ['two numbers of one length', '{"name":"Ada","pin":9182,"otp":9183,"token":"9182"}'],
  ['JSON in a string', JSON.stringify({ name: 'Ada', inner: JSON.stringify({ token: 'hunter"1\\' }) })],
  ['a replayed stand-in', '{"name":"Ada","token":"masked-1","secret":"hunter-1"}'],
  ['a replacement pattern', '{"name":"Ada","token":"hunter$&1"}'],
  ['NDJSON', '{"name":"Ada"}\n{"token":"hunter-1"}\n'],
  ['events', 'id: 1\ndata: {"name":"Ada","token":"hunter-1"}\n\n'],
  ['a form', 'access_token=hunter%2F1+2&name=Ada'],
  ['XML', '<a name="Ada" secret="hunter\\1"><token>hunter&amp;2</token></a>'],
])('with %s, the editor has no credential and the app has all', (_, text) => {
  const { reply, original } = edit(text)
  expect(reply).not.toMatch(/hunter|918/)
  expect(realReply({ reply: reply.replace('Ada', 'Bo'), original }).text).toBe(text.replace('Ada', 'Bo'))
})

test('escapes that masking respells change no value', () => {
  const text = '{"url":"https:\\/\\/a.test\\/\\u00e9?token=hunter-1"}'
  expect(edit(text).reply).toBe('{"url":"https://a.test/é?token=masked-1"}')
  expect(JSON.parse(realReply(edit(text)).text)).toEqual(JSON.parse(text))
})

test('a stand-in from elsewhere is refused', () => {
  const { original } = edit('{"token":"hunter-1"}')
  expect(() => realReply({ reply: '["masked-1","masked-12"]', original })).toThrow('value of masked-12 in')
})
