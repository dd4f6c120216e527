// A program for d880c52. What that release kept out of a logged request stays out.
import { expect, test } from 'vitest'
import { appFolder } from './app.ts'
import { compileAndRun } from './importer.ts'

const program = `
import { ApiRequest, logger, requestGroup, text, typed } from 'request-group'

class Save extends ApiRequest<typeof Save> {
  static readonly method = 'POST'
  static readonly path = '/settings'
  static readonly query = typed<Record<string, string>>()
  static readonly body = typed<object>()
}
class Upload extends ApiRequest<typeof Upload> {
  static readonly method = 'PUT'
  static readonly path = '/settings'
  static readonly body = text()
}

const logged: unknown[] = []
const log = logger((line, { type, headers }) => type === 'request' && logged.push([line, headers?.['x-sessionkey']]), { bodies: true })
const api = requestGroup(
  { baseUrl: 'http://api.test', fetch: async () => new Response(null, { status: 204 }), use: [log] },
  [Save, Upload],
)
await api.send(
  new Save({ query: { key: 'abc', author: 'ann' }, body: { apiKeys: { live: [{ k: 'abc' }] }, code: 12, n: 1 } }),
  { headers: { 'X-SessionKey': 'abc' } },
)
await api.send(new Upload({ body: 'password: $abc' }))
await api.send(new Upload({ body: '<keys><k>abc</k></keys>' }))
console.log(JSON.stringify(logged))
`

test('the logger masks all that is under a name with a hint of a credential', async () => {
  expect(await compileAndRun(appFolder(), program)).toEqual([
    [
      '→ POST http://api.test/settings?key=***&author=ann {"apiKeys":{"live":[{"k":"***"}]},"code":"***","n":1}',
      '***',
    ],
    ['→ PUT http://api.test/settings password: ***', null],
    ['→ PUT http://api.test/settings <keys>***</keys>', null],
  ])
})
