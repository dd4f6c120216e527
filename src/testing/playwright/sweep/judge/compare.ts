// How a page under a fault differs from the healthy one: what it has more, what it lacks, and what it still waits for.
import type { Evidence } from './evidence.ts'
import { leftoversIn } from './leftovers.ts'
import { missingIn } from './missing.ts'
import { newsIn } from './news.ts'

export type { Evidence }
export { newsIn }

export const compare = (evidence: Evidence) => ({
  ...newsIn(evidence),
  ...leftoversIn(evidence),
  missing: missingIn(evidence),
})

export type Facts = Evidence & ReturnType<typeof compare>
