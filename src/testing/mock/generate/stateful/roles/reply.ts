// Shows records as the reply of a call's class.
import type { Values } from '../../../../../core/values/kinds.ts'
import { contentOf, shapeOf } from '../../../../shapes/shape.ts'
import { valueAt, withValue } from '../../overlay.ts'
import { passes } from '../../sampler.ts'
import { inTypeOf, withoutOthers } from '../reply/projection.ts'
import type { View } from '../reply/view.ts'
import type { Table } from '../store/table.ts'
import type { Call } from './call.ts'

export function show({ warn }: Pick<Call, 'warn'>, table: Table, view: View, records: Values[]): unknown {
  const items = records.map((record) => withoutOthers(view.item, table.shown(record), table.fields.names))
  return view.show(items, table.store.idOf, (path) => warn.ofRefusedValue(table, view, path))
}

/** `asList` says that the reply is to have all of the records, if it can. */
export async function replyWith(call: Call, records: Values[], asList = false): Promise<unknown> {
  const { table, described } = call
  const { view, idAt, definition } = described
  const [first] = records
  const list = (asList || records.length !== 1) && view?.asList()
  if (list) return show(call, table, list, records)
  if (view && first) return show(call, table, view, [first])

  const item = first && table.shown(first)
  const generated = await call.generated(item)
  if (!idAt || !item) return generated
  const { schema, path } = contentOf(definition.response)
  const withId = withValue(
    generated,
    [...path, ...idAt],
    inTypeOf(shapeOf(schema).at(idAt), valueAt(item, table.id)),
  )
  return (await passes(schema!, valueAt(withId, path))) ? withId : generated
}

/** A reply that shows no item, but has one list of ids, has those of these records. */
export async function withIds(call: Call, records: Values[]): Promise<unknown> {
  const generated = await replyWith(call, records)
  const { schema, path } = contentOf(call.described.definition.response)
  const shape = shapeOf(schema)
  const [at, other] = [[], ...shape.names.map((name) => [name])].filter((one) => shape.at(one).mayBe('array'))
  if (!at || other || !shape.at(at).item.mayBe('string', 'integer')) return generated
  const ids = records.map((record) => inTypeOf(shape.at(at).item, valueAt(record, call.table.id)))
  const reply = withValue(generated, [...path, ...at], ids)
  return (await passes(schema!, valueAt(reply, path))) ? reply : generated
}
