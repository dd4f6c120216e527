import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { appFolder } from './app.ts'
import { compileAndRun } from './importer.ts'

test('a session that an SDK restores, a cache and a stream that reconnects work as on d880c52', async () => {
  expect(await compileAndRun(appFolder(), readFileSync('e2e/released/d880c52/sessions.ts', 'utf8'))).toEqual({
    first: 'Bearer ann',
    fromCache: ['stale', 'Bearer ann'],
    events: [1, 2],
  })
})
