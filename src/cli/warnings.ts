import type { Warn } from '../testing/problem.ts'

const MAX_SUBJECTS = 10

/** Gathers a command's warnings. One that repeats is given once, with the subjects that it is about. */
export function gatherWarnings(): { warnAbout(this: void, subject: string): Warn; lines(): string[] } {
  const byMessage = new Map<string, Set<string>>()
  return {
    warnAbout: (subject) => (message) =>
      void byMessage.set(message, (byMessage.get(message) ?? new Set<string>()).add(subject)),
    lines: () =>
      Array.from(byMessage, ([message, subjects]) => {
        const more = subjects.size > MAX_SUBJECTS ? ` and ${subjects.size - MAX_SUBJECTS} more` : ''
        return `${[...subjects].slice(0, MAX_SUBJECTS).join(', ')}${more}: ${message}`
      }),
  }
}
