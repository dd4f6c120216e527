// A call as the roles see it, and the records that it can reach.
import { identityOf } from '../../../../../core/request/identity.ts'
import type { Bytes, Values } from '../../../../../core/values/kinds.ts'
import type { Declared, Described } from '../describe/description.ts'
import { depthOf } from '../describe/routes.ts'
import type { Data } from '../store/data.ts'
import type { Upload } from '../store/files.ts'
import { seedAll, seedBelow } from '../store/first-items.ts'
import type { Nested } from '../store/nested.ts'
import type { FileNote } from '../store/store.ts'
import type { Table } from '../store/table.ts'
import type { Warnings } from '../warnings.ts'

/** A request, as the backend has read it. */
export interface Visit {
  request: Request
  params: Record<string, string>
  /** Without what the base URL, the path and a credential have put there. */
  search: URLSearchParams
  /** The same in the types of its schema. It is read only for a rule that gets it. */
  query: Values
  /** As it was sent, with no default or transform applied. */
  body: unknown
  /** By the value that stands for each in the body. */
  uploads: Map<unknown, Upload>
  user: Values | undefined
  /** A generated reply, for a class that shows no item. It repeats these fields where it has them. */
  generated(fields?: Values): Promise<unknown>
}

/** What the roles need of the backend. */
export interface Services {
  data: Data
  warn: Warnings
  /** The bytes of a file that an earlier page or another tab has stored. */
  storedBytes(file: FileNote): Bytes | undefined
  /** Whether a mock written by hand serves items of a table: one in `mocks`, or perhaps one that the backend cannot see. */
  isServedByHand(table: Table): 'yes' | 'maybe' | 'no'
}

export interface Call extends Services, Visit {
  described: Described
  declared: Declared
  table: Table
  /** Set where its path has more parents than its resource's. */
  nested: Nested | undefined
  parents: string[]
  /** The records that the list of its resource keeps, which may be other parents' too. */
  home: Values[]
  /** What is to be done once the call has succeeded, and cannot be undone. */
  afterwards: (() => void)[]
}

/** It also gives the lists that the call reaches their first records. */
export function callOf(services: Services, described: Described, visit: Visit): Call {
  const { data } = services
  const { resource, role, definition } = described
  const table = data.tableOf(resource)
  const parents = described.parents.map((name) => visit.params[name]!)
  const nesting = data.description.nestingOf(described)
  const nested = nesting && data.nestedOf(nesting)
  const depth = depthOf(resource.collection)
  const above = parents.slice(0, depth)
  if (nested) seedBelow(data, nested, parents, role === 'create' || role === 'attach')
  else if (above.length === depth) seedAll(data, table, above)
  // A path that names no parent looks among the records of all.
  const home =
    above.length === depth ? table.list(above) : table.store.lists.flatMap(({ records }) => records)
  return {
    ...services,
    ...visit,
    described,
    declared: data.description.declared(definition),
    table,
    nested,
    parents,
    home,
    afterwards: [],
  }
}

export const recordsOf = ({ nested, parents, home }: Call): Values[] => nested?.recordsOf(parents) ?? home

/** Gives what a user's rule says. `owner` is the path or the class that has it. */
export function ask(name: string, owner: string, rule: Function | undefined, ...args: unknown[]): any {
  const problem = (text: string, cause?: unknown) =>
    new Error(`mockFromSchemas: the rule ${name} of ${owner} ${text}`, { cause })
  let answer
  try {
    answer = rule?.(...args)
  } catch (cause: any) {
    throw problem(`threw: ${cause?.message ?? cause}`, cause)
  }
  if (typeof answer?.then === 'function') throw problem('gave a promise, and must answer at once')
  return answer
}

export const askClass = (
  { described }: Pick<Call, 'described'>,
  name: string,
  rule: Function | undefined,
  ...args: unknown[]
): any => ask(name, identityOf(described.definition), rule, ...args)

export const askResource = (
  { rules, resource }: Table,
  name: 'onCreate' | 'visible' | 'mayChange',
  ...args: unknown[]
): any => ask(name, resource.collection.path, rules[name], ...args)

export const allows = ({ table, user }: Call, name: 'visible' | 'mayChange', record: Values): boolean =>
  !table.rules[name] || !!askResource(table, name, record, { user })
