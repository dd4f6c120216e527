// Answers a list: the records that its query asks for, a page at a time.
import { isPlain } from '../../../../../core/values/kinds.ts'
import type { Values } from '../../../../../core/values/kinds.ts'
import { textOf } from '../../../../../core/values/text.ts'
import { shapeOf } from '../../../../shapes/shape.ts'
import { reply } from '../../../respond.ts'
import { leavesOf, valueAt } from '../../overlay.ts'
import { parametersOf } from '../describe/list-query.ts'
import type { Parameter } from '../describe/list-query.ts'
import { cursorOf, pageOf, pagingOf } from '../describe/paging.ts'
import { selectionOf } from '../describe/selection.ts'
import type { Searchable } from '../describe/selection.ts'
import { linkHeader, withTotals } from '../describe/totals.ts'
import { followed } from '../store/links.ts'
import { allows, askClass, recordsOf } from './call.ts'
import type { Call } from './call.ts'
import { show } from './reply.ts'
import { bodyOf } from './sent.ts'

const isNamed = ({ key, path }: Parameter, name: string): boolean =>
  [key, path.join('.'), path[0]].includes(name)

/** What a call asks for: its query, and for a list also its body. `ignore` and the ids of its items are left out. */
export function askedBy(call: Call): { parameters: Parameter[]; values: Values } {
  const { described, declared } = call
  const { role, definition, idsIn } = described
  const search = new URLSearchParams(call.search)
  const [body] = role === 'list' || role === 'clear' ? bodyOf(call) : []
  const fields = isPlain(body) ? body : {}
  for (const path of leavesOf(fields)) {
    const text = textOf(valueAt(fields, path))
    if (text !== undefined) search.append(path.join('.'), text)
  }
  const used = [...(declared.ignore ?? []), ...(idsIn?.at.slice(0, 1) ?? [])]
  const parameters = parametersOf(search, shapeOf(definition.query)).filter(
    (one) => !used.some((name) => isNamed(one, name)),
  )
  return { parameters, values: { ...call.query, ...fields } }
}

function searchableOf({ table, described: { view } }: Call, records: Values[]): Searchable {
  const { names, shapes, isLoose } = table.fields
  const keysIn = (values: unknown[]): string[] => [
    ...new Set(values.flat().filter(isPlain).flatMap(Object.keys)),
  ]
  function inside(name: string): string[] {
    const shape = shapes.get(name) ?? view?.item.at([name])
    return [
      ...(shape?.names ?? []),
      ...(shape?.item.names ?? []),
      ...keysIn(records.map((record) => record[name])),
    ]
  }
  return {
    names: [...new Set([...names, ...(view?.item.names ?? []), ...(isLoose ? keysIn(records) : [])])],
    inside,
    isFlag: (name) =>
      !!shapes.get(name)?.mayBe('boolean') && !shapes.get(name)!.mayBe('string', 'integer', 'number'),
  }
}

/** The visible records that pass these parameters, in their order. `unused` are the keys that mean nothing here. */
export function selected(
  call: Call,
  parameters: Parameter[],
  values: Values,
): { found: Values[]; unused: string[] } {
  const { table, declared, user } = call
  const visible = recordsOf(call).filter((record) => allows(call, 'visible', record))
  const sent = parameters.filter((one) => one.values.length > 0)
  if (sent.length === 0) return { found: visible, unused: [] }

  const ruled = Object.entries(declared.where ?? {}).flatMap(([name, rule]) => {
    const parameter = sent.find((one) => isNamed(one, name))
    const value =
      parameter &&
      (valueAt(values, name === parameter.path[0] ? [name] : parameter.path) ?? parameter.values[0])
    return parameter
      ? [(item: Values): boolean => !!askClass(call, `where.${name}`, rule, item, value, { user })]
      : []
  })
  const others = sent.filter((one) => !Object.keys(declared.where ?? {}).some((name) => isNamed(one, name)))
  const { tests, sort, unused } = selectionOf(others, searchableOf(call, visible))
  // A query sees each object of a link as a reply would show it.
  const stored = new Map(visible.map((record) => [followed(table.links, record), record]))
  const passing = [...stored.keys()].filter((item) => [...ruled, ...tests].every((test) => test(item)))
  return {
    found: (sort?.(passing) ?? passing).map((item) => stored.get(item)!),
    unused: unused.map(({ key }) => key),
  }
}

export function list(call: Call): unknown {
  const { table, described, declared, request } = call
  const { definition } = described
  const view = described.view!
  const { parameters, values } = askedBy(call)
  const isRuled = (one: Parameter): boolean =>
    Object.keys(declared.where ?? {}).some((name) => isNamed(one, name))
  const paging = pagingOf(
    parameters.filter((one) => !isRuled(one)),
    [...table.fields.names, ...view.item.names],
  )
  const { found, unused } = selected(
    call,
    parameters.filter((one) => !paging.includes(one)),
    values,
  )
  call.warn.ofQuery(described, unused)

  const cursor = cursorOf(paging)
  const isStrange = (id: string): boolean =>
    !table.store.find(call.home, id) && !call.data.touchedIds(table).has(id)
  if (cursor?.values[0] && isStrange(cursor.values[0])) call.warn.ofCursor(described, cursor.key)

  const page = pageOf(found, paging, new URL(request.url), shapeOf(definition.query), view, table.store.idOf)
  const link = linkHeader(page)
  const headers = { 'x-total-count': `${page.total}`, ...(link && { link }) }
  return reply(undefined, withTotals(show(call, table, view, page.items), view, page), { headers })
}
