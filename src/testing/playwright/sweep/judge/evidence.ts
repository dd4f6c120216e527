import type { Fault } from '../../faults.ts'
import type { Observed } from '../observed.ts'
import type { Usual } from './usual.ts'

/** All that a case is judged on. */
export interface Evidence {
  run: Observed
  usual: Usual
  fault: Fault
  isWrite: boolean
  /** What the fault's reply says, such as its status and the texts in its body. */
  faultTexts: string[]
  /** The same endpoint's run with its lists emptied. */
  empty?: Observed | undefined
  says?: RegExp | undefined
  /** Whether every error that the fault has caused is a `crash`. */
  isStrict?: boolean | undefined
}
