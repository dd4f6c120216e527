import { InputProblem } from '../../../testing/problem.ts'
import type { Json } from '../read/json.ts'
import type { Operation } from '../read/read-spec.ts'

/** What the output imports, and the globals that it or a compiler's helpers rely on. */
const RESERVED = ['ApiRequest', 'Array', 'Blob', 'Object', 'Promise', 'RegExp', 'Symbol']

export function pascalCase(text: string, fallback = 'Unnamed'): string {
  // Only letters and digits that every compiler takes in a name.
  const words =
    text.normalize('NFKC').match(/(?:(?![\u{10000}-\u{10FFFF}])(?=\p{ID_Continue})[\p{L}\p{M}\d])+/gu) ?? []
  const name = words.map((word) => word[0]!.toUpperCase() + word.slice(1)).join('')
  return /^\p{ID_Start}/u.test(name) ? name : fallback + name
}

export const camelCase = (name: string): string =>
  name.replace(/^\p{Lu}+?(?=\p{Lu}\p{Ll}|\P{Lu}|$)/u, (head) => head.toLowerCase())

/** Gives out each name once. A taken one gets the suffix, and then a number. */
export type Namer = (wanted: string, suffix?: string) => string

export function namer(reserved = RESERVED): Namer {
  const taken = new Set(reserved)
  return (wanted, suffix = '') => {
    let name = taken.has(wanted) ? wanted + suffix : wanted
    for (let number = 2; taken.has(name); number++) name = `${wanted}${suffix}${number}`
    taken.add(name)
    return name
  }
}

const routeName = ({ method, path }: Operation): string =>
  pascalCase(`${method.toLowerCase()} ${path.replaceAll('{', ' by ')}`)

/** What a config's `name` gets: the operation as the spec has it, and these. */
export interface NamedOperation extends Json {
  method: string
  path: string
  /** The name that it would get. */
  name: string
}

export interface Naming {
  names?: 'id' | 'summary' | 'path' | undefined
  name?: ((operation: NamedOperation) => string | undefined) | undefined
}

/** Empty where only the route can name it. */
function wantedName(one: Operation, { names = 'id', name }: Naming): string {
  const { operationId, summary } = one.spec
  // A summary may be a whole paragraph.
  const phrase =
    names === 'summary' &&
    typeof summary === 'string' &&
    summary
      .trim()
      .split(/\.\s|\n/)[0]!
      .split(/\s+/)
      .slice(0, 10)
      .join(' ')
      .replace(/['’]/g, '')
  const text = names === 'path' ? '' : phrase || operationId
  const usual = text ? pascalCase(`${text}`, 'Operation') : ''
  const chosen = name?.({ ...one.spec, method: one.method, path: one.path, name: usual || routeName(one) })
  if (chosen != null && typeof chosen !== 'string')
    throw new InputProblem(`${one.label}: name() must give a string, or nothing`)
  return chosen ? pascalCase(chosen, 'Operation') : usual
}

/** A name does not depend on the order of the operations, or on which of them are selected. */
export function nameOperations(
  operations: Operation[],
  claim: Namer,
  naming: Naming,
): Map<Operation, { name: string; wanted: string }> {
  const ids = new Map(operations.map((one) => [one, wantedName(one, naming)]))
  const uses = new Map<string, number>()
  for (const id of ids.values()) uses.set(id, (uses.get(id) ?? 0) + 1)
  const rank = (one: Operation): string => `${Number(!ids.get(one))} ${one.path} ${one.method}`

  return new Map(
    operations
      .toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1))
      .map((one) => {
        const id = ids.get(one)!
        const name = claim(id && uses.get(id) === 1 ? id : id + routeName(one), 'Request')
        return [one, { name, wanted: id || routeName(one) }]
      }),
  )
}
