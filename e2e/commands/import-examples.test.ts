// A spec's examples reach mocks, and stay out of an app.
import { join } from 'node:path'
import { build } from 'vite'
import { expect, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { runModule } from '../package/app.ts'
import { expectToCompile, imported, ref, runApp, specOf } from '../package/importer.ts'
import { writeFiles } from '../support/run.ts'

const named = (more) => ({
  type: 'object',
  required: ['name'],
  properties: { name: { type: 'string', ...more } },
})
const get = (operationId, schema, example?) => ({
  get: { operationId, responses: { 200: { content: { 'application/json': { schema, example } } } } },
})
const spec = specOf(
  {
    '/pet': get('getPet', ref('Pet')),
    '/owner': get('getOwner', ref('Owner')),
    '/shop': get('getShop', named({}), { name: 'Sample shop' }),
  },
  { Pet: named({ example: 'Sample pet' }), Owner: { ...named({}), example: { name: 'Sample owner' } } },
  { servers: [{ url: 'http://a.test' }] },
)
const CLASSES = '[GetPet, GetOwner, GetShop]'
const NAMES = ['Sample pet', 'Sample owner', 'Sample shop']

test.each(['zod', 'valibot'])('with %s', async (library) => {
  const { folder } = await imported(spec, '--schemas', library)
  await expectToCompile(folder)
  async function forProduction(source: string): Promise<string[]> {
    writeFiles(folder, { 'app.ts': source })
    const { output } = await build({
      root: folder,
      configFile: false,
      logLevel: 'error',
      define: { 'process.env.NODE_ENV': '"production"' }, // Vite would take Vitest's
      build: { write: false, modulePreload: false, rolldownOptions: { input: join(folder, 'app.ts') } },
    })
    return [bundle(source, folder), output[0].code]
  }

  const app = `import { client, GetOwner, GetPet, GetShop } from './api/index.ts'
    for (const One of ${CLASSES}) client.send(new One())`
  for (const code of await forProduction(app)) {
    expect(code).toContain('/shop')
    expect(code).not.toMatch(/Sample (pet|owner|shop)/)
  }

  const mocked = `import { mockFetch } from 'request-group/mock'
    import { mockFromSchemas } from 'request-group/mock/generate'
    import { api, GetOwner, GetPet, GetShop } from './api/index.ts'
    const { send } = api.with({ fetch: mockFetch(mockFromSchemas(api)) })
    Promise.all(${CLASSES}.map(async (One) => (await send(new One())).name)).then((names) => console.log(JSON.stringify(names)))`
  for (const code of await forProduction(mocked)) {
    writeFiles(folder, { 'built.mjs': code })
    expect(JSON.parse(await runModule(`import './built.mjs'`, folder))).toEqual(NAMES)
  }

  // With only a schema imported: in a bundle for development, and with no bundler and no `process`.
  const faking = `const { fake } = await import('request-group/mock/generate')
    const { Pet } = await import('./api/schemas.ts')
    console.log(JSON.stringify(fake(Pet).name))`
  expect(
    await runApp(folder, faking.replaceAll(/const (.*) = await import\((.*)\)/g, 'import $1 from $2')),
  ).toBe(NAMES[0])
  expect(JSON.parse(await runModule(faking.replace('\n', '\ndelete globalThis.process\n'), folder))).toBe(
    NAMES[0],
  )
})
