/** Bad input. The command prints its message, with no stack. */
export class InputProblem extends Error {}

export type { Warn } from '../core/client/mistakes.ts'
