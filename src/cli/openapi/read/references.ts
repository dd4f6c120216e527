import { InputProblem } from '../../../testing/problem.ts'
import type { Warn } from '../../../testing/problem.ts'
import { isObject } from './json.ts'
import { placeAt } from './read-file.ts'
import type { SpecFile, SpecSource } from './read-file.ts'

/** A value in one of the spec's files. */
export interface Located {
  value: any
  file: SpecFile
  /** The keys that lead to it. */
  steps: string[]
}

export const child = ({ value, file, steps }: Located, key: string | number): Located => ({
  value: value?.[key],
  file,
  steps: [...steps, `${key}`],
})

export function pointerOf({ steps }: Located): string {
  return `#${steps.map((step) => `/${step.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('')}`
}

export function problemAt(at: Located, message: string, needle?: string): InputProblem {
  const offset = needle ? at.file.text.indexOf(needle) : -1
  return new InputProblem(
    `${offset < 0 ? at.file.name : placeAt(at.file, offset)}: ${message} (at ${pointerOf(at)})`,
  )
}

export function unescapeUri(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

/** The schemas of a file that have an `$id` or an `$anchor`, by the reference that names them. */
function indexIds(at: Located, found = new Map<string, Located>()): Map<string, Located> {
  if (typeof at.value !== 'object' || !at.value) return found
  if (typeof at.value.$id === 'string') found.set(at.value.$id, at)
  if (typeof at.value.$anchor === 'string') found.set(`#${at.value.$anchor}`, at)
  for (const key of Object.keys(at.value)) indexIds(child(at, key), found)
  return found
}

/** Gives the function that follows a reference. */
export function resolver(
  source: SpecSource,
  warnAbout: (subject: string) => Warn,
): (reference: unknown, from: Located) => Located {
  const ids = new Map<SpecFile, Map<string, Located>>()

  function byId(reference: string, file: SpecFile): Located | undefined {
    if (!ids.has(file))
      ids.set(
        file,
        /\$(id|anchor)\b/.test(file.text) ? indexIds({ value: file.root, file, steps: [] }) : new Map(),
      )
    return ids.get(file)!.get(reference)
  }

  return function follow(reference, from) {
    if (typeof reference !== 'string') throw problemAt(from, '$ref must be text')
    const broken = (why: string) => problemAt(from, `the reference "${reference}" ${why}`, reference)
    const [address = '', fragment = ''] = reference.split(/#(.*)/s)

    let start = address ? byId(address, from.file) : { value: from.file.root, file: from.file, steps: [] }
    if (!start) {
      let file
      try {
        file = source.open(address, from.file)
      } catch (error) {
        throw broken((error as Error).message)
      }
      if (file.warning) warnAbout(file.name)(file.warning)
      start = { value: file.root, file, steps: [] }
    }
    if (fragment && !unescapeUri(fragment).startsWith('/')) {
      const anchored = byId(`#${fragment}`, start.file)
      if (!anchored) throw broken('leads nowhere')
      return anchored
    }

    let target: Located = start
    for (const written of fragment.split('/').slice(1)) {
      const step = unescapeUri(written).replaceAll('~1', '/').replaceAll('~0', '~')
      // A pointer may pass through another reference.
      if (
        isObject(target.value) &&
        !Object.hasOwn(target.value, step) &&
        target.value.$ref &&
        target.value.$ref !== reference
      ) {
        target = follow(target.value.$ref, target)
      }
      if (typeof target.value !== 'object' || !target.value || !Object.hasOwn(target.value, step))
        throw broken('leads nowhere')
      target = child(target, step)
    }
    return target
  }
}
