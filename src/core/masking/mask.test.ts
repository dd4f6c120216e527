import fc from 'fast-check'
import { expect, test } from 'vitest'
import { seeded } from '../../../e2e/support/index.ts'
import { maskBody } from './mask.ts'

test.each([
  ['{"api_keys":["S"],"n":1}', '{"api_keys":["***"],"n":1}'],
  [
    '{"credentials":{"value":"S","ids":[7]},"a":"b"}',
    '{"credentials":{"value":"***","ids":["***"]},"a":"b"}',
  ],
  ['{"next":"/p?a=1\\u0026access_token=S"}', '{"next":"/p?a=1&access_token=***"}'],
  ['{"raw":"{\\"password\\":\\"S\\"}"}', '{"raw":"{\\"password\\":\\"***\\"}"}'],
  [
    '[{"name":"Authorization","value":"S"},{"name":"a","value":"b"}]',
    '[{"name":"Authorization","value":"***"},{"name":"a","value":"b"}]',
  ],
  ['{"db":"postgres://ann:S@host/db"}', '{"db":"postgres://ann:***@host/db"}'],
  ['{"a":1,"token":"S is cut', '{"a":1,"token":"***"'],
  [')]}\',\n{"token":"S"}', ')]}\',\n{"token":"***"}'],
  ['<a><password>S</password><b>1</b></a>', '<a><password>***</password><b>1</b></a>'],
  ['<w:Credentials x="1"><v><![CDATA[S]]></v></w:Credentials>', '<w:Credentials x="1">***</w:Credentials>'],
  [
    '<user apiKey="S" id="1"/><input name="password" value="S">',
    '<user apiKey="***" id="1"/><input name="password" value="***">',
  ],
  ['<a href="/p?token=S">x</a>', '<a href="/p?token=***">x</a>'],
  ['user[pin]=S&to=%2Fp%3Ftoken%3DS&a=1', 'user[pin]=***&to=***&a=1'],
  ['user: ann\npassword: S', 'user: ann\npassword: ***'],
])('%s is masked', (text, masked) => {
  expect(maskBody(text)).toBe(masked)
})

test('nothing under a secret key shows, at any depth and wherever the text is cut', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.string().map((text) => `${text}HUSH`),
      fc.array(tie('value')),
      fc.dictionary(fc.constantFrom('a', '"', '}'), tie('value')),
    ),
  }))
  const property = fc.property(value, fc.nat(), (secret, cut) => {
    const text = JSON.stringify({ before: ['}', 1], password: secret })
    expect(maskBody(text.slice(0, cut % (text.length + 1)))).not.toContain('HUSH')
    expect(JSON.parse(maskBody(text)).before).toEqual(['}', 1])
  })
  fc.assert(property, seeded)
})
