import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { gunzipSync } from 'node:zlib'
import { RECORDED_WITH } from '../releases.ts'
import type { Program, Suite } from '../suite.ts'
import { bundleFrom, scratchFolder } from '../versions.ts'
import { JUDGE, OBSERVATIONS } from './judges.ts'

const storedCases = (): { title: string }[] => JSON.parse(gunzipSync(readFileSync(OBSERVATIONS)).toString())

export const sweep = (): Suite<Program & { stored: unknown }> => ({
  programs: storedCases().map((stored, index) => ({
    id: `sweep:${index + 1}`,
    source: stored.title,
    stored,
  })),
  isAlwaysFine: (result) => Object.keys(result).length === 0,
  async run(version, programs) {
    if (!version.includes(RECORDED_WITH)) {
      console.log(
        `The judge of ${version.name} cannot read the observations of ${RECORDED_WITH}, so it is left out.`,
      )
      return {}
    }
    const file = join(scratchFolder(), 'judge.mjs')
    await bundleFrom(version, JUDGE, file)
    const { findingsOf } = await import(pathToFileURL(file).href)
    const resultOf = (stored: unknown) =>
      Object.fromEntries(findingsOf(structuredClone(stored)).map((kind: string) => [kind, 'found']))
    return Object.fromEntries(programs.map(({ id, stored }) => [id, resultOf(stored)]))
  },
})
