// The rules that a user gives with `configure`.
import { aFunction, checkOptions } from '../../../../core/check-options.ts'
import { isPlain } from '../../../../core/values/kinds.ts'
import type { Values } from '../../../../core/values/kinds.ts'
import { Refusal } from './refusal.ts'
import { toText } from './stored-text.ts'
import type { Table } from './table.ts'
import type { Rules } from './types.ts'

export function checkRules(table: Table, rules: Rules): void {
  checkOptions('configure', rules, {
    start: [(items) => Array.isArray(items) && items.every(isPlain), 'a list of objects'],
    unique: [
      (names) => Array.isArray(names) && names.every((name) => typeof name === 'string'),
      'a list of field names',
    ],
    same: [Array.isArray, 'a list of classes'],
    onCreate: aFunction,
    visible: aFunction,
    mayChange: aFunction,
  })
  const { main, family } = table.resource
  const stray = rules.unique?.find((name) => !main.item.isLoose && !table.names.includes(name))
  if (stray)
    throw new TypeError(`configure: unique has "${stray}", which the items of ${family.path} do not have`)
  for (const [index, { password: _, ...given }] of (rules.start ?? []).entries()) {
    const wire = table.toWire(given)
    const [refused] = table.fullViews.flatMap((view) =>
      view.refusedIn(table.generated(wire, 'start'), view.generate('start', wire)),
    )
    if (refused)
      throw new TypeError(`configure: start.${index}.${refused.join('.')} of ${family.path} fails its schema`)
  }
}

/** Gives what a rule says, or `undefined` if there is none. */
export function ask(table: Table, name: 'onCreate' | 'visible' | 'mayChange', ...args: unknown[]): any {
  const problem = (text: string, cause?: unknown) =>
    new Error(`mockFromSchemas: the rule ${name} of ${table.resource.family.path} ${text}`, { cause })
  let answer
  try {
    answer = (table.rules[name] as Function | undefined)?.(...args)
  } catch (cause: any) {
    throw problem(`threw: ${cause?.message ?? cause}`, cause)
  }
  if (typeof answer?.then === 'function') throw problem('gave a promise, and must answer at once')
  return answer
}

export const allows = (
  table: Table,
  name: 'visible' | 'mayChange',
  record: Values,
  user: Values | undefined,
): boolean => !table.rules[name] || !!ask(table, name, record, { user })

export function refuseDuplicate(table: Table, records: Values[], next: Values, old?: Values): void {
  const { store, rules } = table
  const twin = table.id.length > 0 && store.find(records, store.idOf(next))
  if (twin && twin !== old && (!old || store.idOf(old) !== store.idOf(next)))
    throw new Refusal(409, 'An item with that id exists')
  const isTaken = (name: string): boolean =>
    next[name] != null &&
    toText(next[name]) !== toText(old?.[name]) &&
    records.some((other) => toText(other[name]) === toText(next[name]))
  const taken = rules.unique?.find(isTaken)
  if (taken) throw new Refusal(409, `An item with that ${taken} exists`)
}
