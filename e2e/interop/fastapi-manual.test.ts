// Follows the manual's FastAPI section against a real FastAPI, with the manual's own code.
import { expect, onTestFinished, test } from 'vitest'
import { appFolder } from '../package/app.ts'
import { command, expectToCompile, runApp } from '../package/importer.ts'
import { snippetsOf } from '../package/snippets.ts'
import { writeFiles } from '../support/run.ts'
import { startFastApi } from './apps.ts'

const withText = (page, text) => snippetsOf(page).find((snippet) => snippet.includes(text))

test('the sign-in, the errors that the spec omits, and words for a person', async () => {
  const server = await startFastApi()
  onTestFinished(() => server.close())
  const backend = withText('docs/openapi.md', 'function signIn')
  const folder = appFolder()
  writeFiles(folder, {
    'package.json': '{ "type": "module" }',
    'errors.config.ts': withText('docs/openapi.md', 'errors.config.ts'),
    'words.ts': withText('docs/client.md', 'wordsFor'),
    'backend.ts': backend.replace('http://localhost:8000', server.origin),
    'mocks.ts': `import { mock } from 'request-group/mock'
      import { api, SignIn } from './fastapi/index.js'
      export const refusal = mock(api, SignIn, ({ reply }) => reply(400, { detail: 'Wrong password' }))`,
  })
  const flags = [
    '--schemas',
    'valibot',
    '--keys',
    'camel',
    '--names',
    'summary',
    '--config',
    'errors.config.ts',
  ]
  const spec = `${server.origin}/openapi.json`
  expect(await command(folder, 'import', spec, '--out', 'fastapi', ...flags)).toMatchObject({ status: 0 })
  await expectToCompile(folder)

  const app = `import { backend, signIn } from './backend.ts'
    import { ReadMe, servers } from './fastapi/index.ts'
    import { wordsFor } from './words.ts'
    const stored = new Map()
    globalThis.localStorage = { getItem: (key) => stored.get(key) ?? null, setItem: (key, value) => stored.set(key, value) }
    const told = (call) => call.catch((error) => [error.kind, error.status, wordsFor(error)])
    console.log(JSON.stringify([
      servers,
      await told(backend.send(new ReadMe())),
      await told(signIn('ada@example.com', 'wrong')),
      await signIn('ada@example.com', 'a&b c').then(() => backend.send(new ReadMe())),
      await told(backend.send(new ReadMe(), { fetch: () => Promise.reject(new TypeError()) })),
    ]))`
  expect(await runApp(folder, app)).toEqual([
    [`${server.origin}/`],
    ['api', 401, 'Not authenticated'],
    ['api', 400, 'Wrong password'],
    ['ada@example.com'],
    ['network', null, 'The server could not be reached. Try again.'],
  ])
})
