// Finds where results differ, and which entry of the list names each place.
import { familyOf } from './suite.ts'
import type { Program, Result } from './suite.ts'

/** One place in one program's result. */
export interface Difference {
  program: Program
  /** The label and the path below it, as in `3. GetPost > reply > title`. */
  at: string
  /** What each version has there, as JSON or `absent`. The last is the version under test. */
  values: [version: string, text: string][]
}

interface Scope {
  families: string[]
  /** Only these programs. */
  seeds?: number[]
  /** The program's text must match each of these. */
  program?: RegExp[]
  at: RegExp
  reason: string
}

/** The releases disagree, and today's source gives exactly what this one does. */
interface Choice extends Scope {
  follows: string
}

/** Today's source gives what no release does. `was` is the newest release's value. */
interface Correction extends Scope {
  was: RegExp
  now: RegExp
}

export type Entry = Choice | Correction

const textOf = (value: unknown): string => JSON.stringify(value) ?? 'absent'

/** Values that ended in different ways are not compared field by field. */
const formOf = (value: any): string | undefined =>
  typeof value === 'object' && value !== null ? `${Array.isArray(value)} ${value.outcome}` : undefined

function placesIn(values: any[], path: string[]): { path: string[]; texts: string[] }[] {
  const texts = values.map(textOf)
  if (texts.every((text) => text === texts[0])) return []
  const [form, ...others] = values.map(formOf)
  if (!form || others.some((other) => other !== form)) return [{ path, texts }]
  return [...new Set(values.flatMap(Object.keys))].flatMap((key) =>
    placesIn(
      values.map((value) => value[key]),
      [...path, key],
    ),
  )
}

const valueAt = (result: Result, path: string[]): unknown =>
  path.reduce((value: any, key) => value?.[key], result)

/** `results` are in order of age, and end with the version under test. */
export function differencesOf(program: Program, results: [version: string, result: Result][]): Difference[] {
  const [, tested] = results.at(-1)!
  // Each release is compared by itself, so that what one lacks does not blur the comparison with another.
  const paths = results
    .slice(0, -1)
    .toReversed()
    .flatMap(([, result]) => placesIn([result, tested], []).map(({ path }) => path))
  return [...new Map(paths.map((path) => [path.join(' > '), path]))].map(([at, path]) => ({
    program,
    at,
    values: results.map(([version, result]) => [version, textOf(valueAt(result, path))]),
  }))
}

export function names(entry: Entry, { program, at, values }: Difference): boolean {
  const isInScope =
    entry.families.includes(familyOf(program)) &&
    entry.at.test(at) &&
    (entry.program ?? []).every((part) => part.test(program.source))
  if (!isInScope || entry.seeds?.every((seed) => !program.id.endsWith(`:${seed}`))) return false
  const [, now] = values.at(-1)!
  if ('follows' in entry) return values.some(([version, text]) => version === entry.follows && text === now)
  const [, was] = values.at(-2)!
  return entry.was.test(was) && entry.now.test(now)
}
