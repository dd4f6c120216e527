// What the strict sweep's own kinds of run give.
import type { Run } from '../observe/stage.ts'
import type { Judgement } from '../judge/verdict.ts'
import type { Finding } from '../types.ts'

export interface StrictRun extends Run {
  judged: Judgement
}

export const passed = (verdict: 'unharmed' | 'unclear', grounds: string): Judgement => ({
  verdict,
  grounds,
  findings: [],
  missing: [],
  remarks: [],
})

export const found = (kind: Finding['kind'], detail: string): Judgement => ({
  ...passed('unclear', ''),
  verdict: 'finding',
  findings: [{ kind, detail }],
})

export const HUNG = passed('unclear', 'The page did not settle within the limit.')
