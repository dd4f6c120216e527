// Fixtures that were built on those of an earlier release still compile.
import { readFileSync } from 'node:fs'
import { test } from 'vitest'
import { appFolder } from './app.ts'
import { expectToCompile } from './importer.ts'

const read = (name) => readFileSync(`e2e/released/${name}`, 'utf8')

test.each(['dfe8775', 'e4572de'])('wrappers of the fixtures of %s', (release) =>
  expectToCompile(appFolder(), {
    'tasks.ts': read('dfe8775/tasks.ts'),
    'fixtures.ts': read(`${release}/fixtures.ts`),
  }),
)
