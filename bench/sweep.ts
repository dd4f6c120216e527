// The time of a case of the sweep, on React with TanStack Query's back-off, beside the flow alone.
import { mustRun } from '../e2e/support/run.ts'
import { report } from './report.ts'

const printed = await mustRun('playwright', ['test', '--config', 'bench/sweep/playwright.config.ts'])
const { alone, whole, cases } = JSON.parse(/^{.*}$/m.exec(printed)![0])
const inSeconds = (ms: number): string => `${(ms / 1000).toFixed(2)} s`
report('The sweep', [
  ['the flow alone', 'cases', 'the whole sweep', 'for each case', 'more than the flow'],
  [
    inSeconds(alone),
    `${cases}`,
    inSeconds(whole),
    inSeconds(whole / cases),
    inSeconds(whole / cases - alone),
  ],
])
