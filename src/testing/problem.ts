/** Bad input. The command prints its message, with no stack. */
export class InputProblem extends Error {}

/** Reports something that may be meant, and so is no error. */
export type Warn = (message: string) => void
