// Each folder in e2e/released was written, or generated, with the release that it is named after. Its files are
// never edited to suit a change.
import { cpSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { chromiumOptions } from '../../scripts/programs.ts'
import { run, writeFiles } from '../support/run.ts'
import { serveFiles } from '../support/serve-files.ts'
import { appFolder } from './app.ts'
import { command, compileAndRun, expectToCompile } from './importer.ts'

const read = (name) => readFileSync(`e2e/released/${name}`, 'utf8')

test('every export is still there', async () => {
  // The worker's entry loads only in a browser, where mocks.test.ts runs it.
  const source = `${read('059053b/exports.ts')}${read('d880c52/exports.ts')}${read('dfe8775/exports.ts')}\nconsole.log('"loaded"')`
  expect(await compileAndRun(appFolder(), source, source.replace(/.*mock\/worker.*/, ''))).toBe('loaded')
})

test('ready-made middleware runs inside a user’s own, over a global fetch that reads its Request', async () => {
  const sent = (token, attempt) =>
    `PUT http://api.test/notes/1?key=k Bearer ${token} ${attempt}:12 {"text":"é"}`
  expect(await compileAndRun(appFolder(), read('059053b/middleware.ts'))).toEqual({
    saved: true,
    sent: [sent('old', 1), sent('old', 2), sent('new', 3)],
    logged: ['request', '503', 'request', '401', 'request', '200'],
  })
})

test('a recording, an exported spec and a cache of d880c52 open whole', async () => {
  const folder = appFolder()
  writeFiles(folder, {
    'notes.ts': read('d880c52/notes.ts'),
    'cache.json': read('d880c52/cache.json'),
    'recording.ts': `export const har = ${JSON.stringify(read('d880c52/notes.har'))}`,
  })
  const [spec, har] = ['notes.json', 'notes.har'].map((name) => resolve('e2e/released/d880c52', name))
  expect(await command(folder, 'import', spec, '--out', 'api')).toMatchObject({ status: 0 })
  expect(await command(folder, 'check', 'notes.ts', '--har', har)).toMatchObject({ status: 0 })

  const milk = (id) => ({ id, text: 'Milk' })
  expect(await compileAndRun(folder, read('d880c52/stored.ts'))).toEqual({
    replayed: [{ token: '0defaced-0000-4000-8000-000000000002' }, [milk(1)]],
    sent: [
      'https://api.test/v1/boards/7/notes?tags[]=a&tags[]=é tenant-north',
      'https://api.test/v1/files/a/b null',
      'https://api.test/v1/boards/7/notes?page=3 tenant-north',
    ],
    read: [milk(1)],
    cached: [[milk(1)], [[milk(2)], [milk(3)], []]],
  })
})

describe.each([
  ['059053b', 'typed'],
  ['059053b', 'zod'],
  ['d880c52', 'typed'],
  ['d880c52', 'zod'],
])('a program on code that %s generated with %s schemas', (release, mode) => {
  const expected = {
    sent: [
      'GET /books?tags=a,b&filter[year]=1815',
      'POST /books {"title":"Emma"}',
      'PUT /books/1/cover png',
      'GET /books/1/cover',
      'POST /login user=ann',
    ],
    read: ['Emma', 'Taken', 3, 'token', 'POST'],
  }

  test('runs on the code as it was generated, and again once a new import has replaced it', async () => {
    const folder = appFolder()
    cpSync(`e2e/released/${release}/${mode}`, join(folder, 'api'), { recursive: true })
    expect(await compileAndRun(folder, read('059053b/generated.ts'))).toEqual(expected)

    const spec = resolve('e2e/released/library.yaml')
    expect(await command(folder, 'import', spec, '--out', 'api', '--schemas', mode)).toMatchObject({
      status: 0,
    })
    expect(await compileAndRun(folder, read('059053b/generated.ts'))).toEqual(expected)
  })
})

test.each(['typed', 'zod'])(
  'a program on the client that dfe8775 generated with %s schemas',
  async (mode) => {
    const expected = {
      sent: ['GET /books?tags=a,b', 'POST /books', 'PUT /books/2/cover'].map(
        (call) => `${call.replace(' ', ' https://library.example/v1')} Bearer t`,
      ),
      reported: ['api', 'api'],
      read: ['Emma', 'Taken', 'No such book'],
    }
    const folder = appFolder()
    cpSync(`e2e/released/dfe8775/${mode}`, join(folder, 'api'), { recursive: true })
    expect(await compileAndRun(folder, read('dfe8775/client.ts'))).toEqual(expected)

    const spec = resolve('e2e/released/library.yaml')
    expect(await command(folder, 'import', spec, '--out', 'api', '--schemas', mode)).toMatchObject({
      status: 0,
    })
    expect(await compileAndRun(folder, read('dfe8775/client.ts'))).toEqual(expected)
  },
)

describe('the tests of an app on dfe8775', () => {
  function tasksFolder() {
    const folder = appFolder()
    writeFiles(folder, { 'tasks.ts': read('dfe8775/tasks.ts') })
    return folder
  }

  test('a backend remembers, and says what it has recognised', async () => {
    const result = await compileAndRun(tasksFolder(), read('dfe8775/backend.ts'))
    expect(result).toMatchObject({
      generated: [
        { id: 1, title: 'Bridge bridge garden', state: 'closed', owner: { city: 'Osaka' } },
        { id: 2, title: 'North delta signal', state: 'open', owner: { city: 'Nairobi' } },
        { id: 3, title: 'Cedar amber north', state: 'closed', owner: { city: 'Toronto' } },
      ],
      added: { id: 8, title: 'Dust', state: 'open' },
      edited: { ...result.added, title: 'Mop' },
      lists: [['Sweep', 'Mop'], ['Mop'], ['Sweep']],
      comments: [[{ id: 1, text: 'Done' }], []],
      gone: 404,
      left: ['Sweep'],
      afterReset: result.generated,
      resources: [
        {
          path: '/tasks',
          id: 'id',
          endpoints: {
            list: 'GET /tasks',
            create: 'POST /tasks',
            read: 'GET /tasks/{id}',
            patch: 'PATCH /tasks/{id}',
            delete: 'DELETE /tasks/{id}',
          },
        },
        { path: '/tasks/{id}/comments', id: 'id', endpoints: { list: 'GET /tasks/{id}/comments' } },
      ],
      listedBy: true,
      stateless: [{ endpoint: 'POST /ping', reason: expect.any(String) }],
      unserved: [],
    })
  })

  test('fake gives the values that it gave', async () => {
    expect(await compileAndRun(tasksFolder(), read('dfe8775/fakes.ts'))).toMatchObject({
      task: {
        id: 7136,
        title: 'River river bridge',
        state: 'closed',
        owner: { id: '7c1ff09c-cd1c-4b74-8f48-bf0c2e18f7fe', city: 'Tallinn' },
      },
      seeded: {
        id: 4698,
        title: 'Amber signal delta',
        state: 'closed',
        owner: { id: 'f1c7a6eb-5af5-4d63-b908-62cd2f6b05e6', city: 'Quito' },
      },
      merged: { id: 3, title: expect.any(String), owner: { id: expect.any(String), city: 'Oslo' } },
      listed: ['One', 'Two'],
      refusal: { reason: 'Too long' },
    })
  })

  test('a sweep passes a sound page, and its results keep their fields', async () => {
    const site = await serveFiles({ '/': read('dfe8775/tasks.html') })
    onTestFinished(site.close)
    const config = {
      timeout: 300_000,
      reporter: [['list'], ['json', { outputFile: 'report.json' }]],
      use: { baseURL: site.origin, launchOptions: chromiumOptions },
    }
    const folder = tasksFolder()
    await expectToCompile(folder, { 'tasks.spec.ts': read('dfe8775/sweeps.ts') })
    writeFiles(folder, { 'playwright.config.js': `export default ${JSON.stringify(config)}` })
    const ran = await run(process.execPath, [resolve('node_modules/@playwright/test/cli.js'), 'test'], folder)
    expect(ran).toMatchObject({ status: 0 })

    const report = JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8'))
    const { attachments } = report.suites[0].specs[0].tests[0].results[0]
    const results = JSON.parse(atob(attachments.find(({ name }) => name === 'results').body))
    const one = (endpoint, fault, more = {}) => expect.objectContaining({ endpoint, fault, ...more })
    expect(results).toMatchObject({
      sound: {
        cases: expect.arrayContaining([
          one('GET /me', 'network'),
          one('GET /tasks', 'network'),
          one('GET /tasks', 'empty'),
          one('POST /tasks', 'network'),
          one('POST /tasks', 422),
        ]),
        notTried: expect.arrayContaining([one('GET /me', 'sparse', { reason: expect.any(String) })]),
      },
      findings: [one('POST /tasks', 'gateway', { kind: 'check' })],
    })
  })
})
