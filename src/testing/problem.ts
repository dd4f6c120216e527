/** Bad input. The command prints its message, with no stack. */
export class InputProblem extends Error {}

/** Reports something that the output cannot say. */
export type Warn = (message: string) => void
