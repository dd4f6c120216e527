// All that this test knows of the sweep's internals.
import { join } from 'node:path'

export const OBSERVATIONS = join(import.meta.dirname, 'observations.json.gz')

/**
 * A module, read from a version's `src`, that gives the kinds of finding for one stored case. When the judge moves or
 * takes other data, keep this text for the releases, and add one for the versions after them.
 */
export const JUDGE = `
  import { usualOf } from './testing/playwright/sweep/judge/usual.ts'
  import { judge } from './testing/playwright/sweep/judge/verdict.ts'

  export function findingsOf({ healthy, typed, says, run, empty, fault, isWrite, faultTexts }) {
    const usual = usualOf(healthy, typed)
    const evidence = { run, usual, empty, fault, isWrite, faultTexts, says: says && new RegExp(...says) }
    return judge(evidence).findings.map(({ kind }) => kind)
  }`

/** The recording release's `cases.ts`, changed to add each case that it judges to the file `log`. */
export function withRecorder(source: string, log: string): string {
  const judging = 'const { findings, grounds, ...judgement } = judge(evidence)'
  if (!source.includes(judging)) throw new Error(`The recorder cannot find "${judging}" in cases.ts.`)
  const recording = `
    const { usual, says, ...plain } = evidence
    appendFileSync(${JSON.stringify(log)}, JSON.stringify({
      title: recordedTest.info().title + ': ' + titleOf(tried),
      ...plain,
      healthy: usual.healthy,
      typed: [...session.typed, ...evidence.run.typed],
      says: says && [says.source, says.flags],
    }) + '\\n')`
  return `import { appendFileSync } from 'node:fs'
    import { test as recordedTest } from '@playwright/test'
    ${source.replace(judging, `${recording}\n${judging}`)}`
}
