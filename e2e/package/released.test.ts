// Each folder in e2e/released was written, or generated, with the release that it is named after. Its files are
// never edited to suit a change.
import { cpSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { describe, expect, test } from 'vitest'
import { writeFiles } from '../support/run.ts'
import { appFolder } from './app.ts'
import { command, compileAndRun } from './importer.ts'

const read = (name) => readFileSync(`e2e/released/${name}`, 'utf8')

test('every export is still there', async () => {
  // The worker's entry loads only in a browser, where mocks.test.ts runs it.
  const source = `${read('059053b/exports.ts')}${read('d880c52/exports.ts')}\nconsole.log('"loaded"')`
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
