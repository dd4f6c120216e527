import fc from 'fast-check'
import { expect, test } from 'vitest'
import { seeded } from '../../../e2e/support/index.ts'
import { maskBody, starring } from './mask.ts'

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

const PEM = '-----BEGIN RSA PRIVATE KEY-----\nMIIEow\n-----END RSA PRIVATE KEY-----'
const RANDOM = 'sCOcwMh7QXFXg6WSt7umO'
const inReply = (value, isRefusal = false) => maskBody(JSON.stringify(value), starring({ isRefusal }))

test.each([
  [{ authorId: RANDOM, monkey: RANDOM, tokenizer: 'a', nextPageToken: RANDOM, idempotencyKey: RANDOM }],
  [{ cookieConsent: 'accepted', access: 'read', session: 'morning', signature: 'Best regards, Ada' }],
  [{ password: ['This field is required.'], token: 'missing' }],
  [{ password: ["can't be blank"], new_password2: '必須です' }, true],
])('%j is kept in a reply', (value, isRefusal) => {
  expect(inReply(value, isRefusal)).toBe(JSON.stringify(value))
})

test.each([
  'access',
  'refresh',
  'SAMLResponse',
  'csrfmiddlewaretoken',
  'APIKey',
  'session_id',
  'token_value',
])('a random %s is masked in a reply', (name) =>
  expect(inReply({ [name]: RANDOM })).toBe(`{"${name}":"***"}`),
)

test.each([
  [JSON.stringify({ note: `key: ${PEM} end` }), 'MIIEow'],
  ['/cart;jsessionid=1A2B?a=1', '1A2B'],
  [JSON.stringify({ query: 'mutation { signIn(name:"a", password:"open sesame") { ok } }' }), 'sesame'],
  ['{ signIn(password: "open sesame") }', 'sesame'],
  ['{"password":"This is my password.","password_confirmation":"required"}', /This|required/],
  [`a=${'b='.repeat(10)}token=hush`, 'hush'],
])('in a request, %s is masked', (text, secret) => {
  expect(maskBody(text)).not.toMatch(secret)
})

test('it never throws, whatever is repeated', () => {
  const piece = fc.constantFrom(
    ...'a= %3D %25 { } [ " \\ : , <a <token> </ & ; ? // @ token eyJ - . \ud800 \n'.split(' '),
    ' ',
  )
  const text = fc.tuple(fc.array(piece, { maxLength: 6 }), fc.constantFrom(1, 3, 3000))
  const property = fc.property(text, ([pieces, times]) => {
    expect(maskBody(pieces.join('').repeat(times))).toBeTypeOf('string')
  })
  fc.assert(property, seeded)
})
