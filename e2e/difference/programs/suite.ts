import { execFile } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { ADDED } from '../releases.ts'
import type { Program, Suite } from '../suite.ts'
import { bundleFrom, entriesOf, scratchFolder } from '../versions.ts'
import type { Version } from '../versions.ts'
import { backend } from './backend.ts'
import { call, direct } from './call.ts'
import { diceFor } from './dice.ts'
import type { Dice } from './dice.ts'
import { fixture, mocks } from './mocks.ts'
import { overlap } from './overlap.ts'
import { query } from './query.ts'
import { paging, stream } from './stream.ts'

const FAMILIES: Record<string, [generate: (dice: Dice) => string, seeds: number]> = {
  call: [call, 1200],
  direct: [direct, 300],
  overlap: [overlap, 800],
  stream: [stream, 600],
  pages: [paging, 80],
  query: [query, 400],
  fake: [fixture, 150],
  mocks: [mocks, 200],
  backend: [backend, 400],
}

const canRun = (version: Version, { source }: Program): boolean =>
  Object.entries(ADDED).every(([release, words]) => !words.test(source) || version.includes(release))

export const behaviour = (): Suite<Program> => ({
  programs: Object.entries(FAMILIES).flatMap(([family, [generate, seeds]]) =>
    Array.from({ length: seeds }, (_, index) => `${family}:${index + 1}`).map((id) => ({
      id,
      source: generate(diceFor(id)),
    })),
  ),
  async run(version, programs) {
    const folder = scratchFolder()
    const files = ['package.mjs', 'programs.json', 'results.json'].map((name) => join(folder, name))
    const [bundle, input, output] = files as [string, string, string]
    const entries = entriesOf(version)
    const exports = ['', '/ky', '/query', '/mock', '/mock/generate'].map(
      (path) => `export * from './${entries[`request-group${path}`]}.ts'`,
    )
    await bundleFrom(version, exports.join('\n'), bundle)
    writeFileSync(input, JSON.stringify(programs.filter((program) => canRun(version, program))))
    await promisify(execFile)(process.execPath, [join(import.meta.dirname, '../sandbox/main.ts'), ...files], {
      env: { ...process.env, TZ: 'UTC' },
      // For a program that loops for ever.
      timeout: 900_000,
    })
    return JSON.parse(readFileSync(output, 'utf8'))
  },
})
