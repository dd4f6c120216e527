// The ids of new items, in the type and the format that the item and its placeholder both ask for.
import type { Values } from '../../../../../core/values/kinds.ts'
import { shapeOf } from '../../../../shapes/shape.ts'
import { invent } from '../../invent.ts'
import { hash, plausible } from '../../plausible.ts'
import type { Table } from './table.ts'

const TRIES = 50

/** What a form sends for an item that has no id yet. */
export const isBlankId = (id: unknown): boolean => id == null || /^(0|0{8}(-0{4}){4}0{8})?$/.test(`${id}`)

/** Gives the function that makes ids which none of `records` has, for as long as there is one left. */
export function idsFor(
  { resource, store, fields, key }: Table,
  seed: number,
  records: Values[],
  reserved: string[] = [],
) {
  const { members, fullest, id } = resource
  const addressed = members.find(({ own }) => own)
  const shapes = [fullest.item.at(id), shapeOf(addressed?.definition.params).at([addressed?.own ?? ''])]
  const limit = (name: string) =>
    shapes.map((shape) => shape.keyword(name)).find((value) => value !== undefined)
  const [format, pattern, minLength, maxLength, choices] = [
    'format',
    'pattern',
    'minLength',
    'maxLength',
    'enum',
  ].map(limit)
  const isNumber =
    shapes.some((shape) => shape.mayBe('integer', 'number') && !shape.mayBe('string')) ||
    shapes[0]!.mayBe('integer')
  const offset = Math.max(0, (limit('minimum') ?? 0) - 1)

  function candidate(serial: number): unknown {
    if (choices) return choices[serial % choices.length]
    if (isNumber) return serial + offset
    if (format || pattern || minLength > 1) {
      const node = {
        type: 'string',
        format,
        pattern,
        minLength: minLength ?? (format || pattern ? undefined : 1),
        maxLength,
      }
      const defined = Object.fromEntries(Object.entries(node).filter(([, value]) => value !== undefined))
      return invent(defined, {
        seed: hash(`${seed} ${key} ${serial}`),
        attempt: 0,
        refused: new Set(['']),
      })
    }
    return !fields.idIsName || maxLength < 12
      ? `${serial}`
      : `${plausible({ type: 'string' }, '/word', serial)}-${serial}`
  }

  const taken = new Set([...records.map(store.idOf), ...reserved])
  let counted = 0
  return function nextId(): unknown {
    // An item of `start` may have brought a higher id since the last one.
    for (; counted < records.length; counted++) {
      const number = Number(store.idOf(records[counted]!))
      if (Number.isSafeInteger(number)) store.serial = Math.max(store.serial, number - offset)
    }
    for (let tries = 0; tries < TRIES + reserved.length; tries++) {
      const wanted = candidate(++store.serial)
      const text = `${wanted}`
      if (!/^\.{0,2}$/.test(text) && !taken.has(text)) return (taken.add(text), wanted)
    }
    return undefined
  }
}
