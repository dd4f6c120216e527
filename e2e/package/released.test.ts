// The files in e2e/released were written, or generated, with 059053b. They are never edited to suit a change.
import { cpSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { describe, expect, test } from 'vitest'
import { compile, compilers } from '../support/run.ts'
import { appFolder } from './app.ts'
import { command, runApp } from './importer.ts'

const read = (name) => readFileSync(`e2e/released/${name}`, 'utf8')

/** Compiles a program on both compilers, and gives what it prints. */
async function compileAndRun(folder, source, inNode = source) {
  for (const { tsc } of compilers) {
    expect(await compile(tsc, folder, { 'app.ts': source })).toEqual({ status: 0, output: '' })
  }
  return runApp(folder, inNode)
}

test('every export is still there', async () => {
  // The worker's entry loads only in a browser, where mocks.test.ts runs it.
  const source = `${read('exports.ts')}\nconsole.log('"loaded"')`
  expect(await compileAndRun(appFolder(), source, source.replace(/.*mock\/worker.*/, ''))).toBe('loaded')
})

test('ready-made middleware runs inside a user’s own, over a global fetch that reads its Request', async () => {
  const sent = (token, attempt) =>
    `PUT http://api.test/notes/1?key=k Bearer ${token} ${attempt}:12 {"text":"é"}`
  expect(await compileAndRun(appFolder(), read('middleware.ts'))).toEqual({
    saved: true,
    sent: [sent('old', 1), sent('old', 2), sent('new', 3)],
    logged: ['request', '503', 'request', '401', 'request', '200'],
  })
})

describe.each(['typed', 'zod'])('a program on generated code with %s schemas', (mode) => {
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
    cpSync(`e2e/released/${mode}`, join(folder, 'api'), { recursive: true })
    expect(await compileAndRun(folder, read('generated.ts'))).toEqual(expected)

    const spec = resolve('e2e/released/library.yaml')
    expect(await command(folder, 'import', spec, '--out', 'api', '--schemas', mode)).toMatchObject({
      status: 0,
    })
    expect(await compileAndRun(folder, read('generated.ts'))).toEqual(expected)
  })
})
