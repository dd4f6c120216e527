// What the strict sweep's own kinds of run give.
import type { Run } from '../observe/stage.ts'
import type { Judged } from '../report/summary.ts'
import type { Finding } from '../types.ts'

export interface StrictRun extends Run {
  judged: Judged
}

export const passed = (verdict: 'unharmed' | 'unclear', grounds: string): Judged => ({
  verdict,
  grounds,
  findings: [],
  missing: [],
  remarks: [],
})

export const found = (kind: Finding['kind'], detail: string): Judged => ({
  ...passed('unclear', ''),
  verdict: 'finding',
  findings: [{ kind, detail }],
})

export const HUNG = passed('unclear', 'The page did not settle within the limit.')
