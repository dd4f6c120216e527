// The ids of new items, in the type and the format that the item and its placeholder both ask for.
import type { Values } from '../../../../core/values/kinds.ts'
import { invent } from '../invent.ts'
import { hash, plausible } from '../plausible.ts'
import type { Resource } from './recognise.ts'
import { shapeOf } from '../../../shapes/shape.ts'
import type { Store } from './store.ts'

const TRIES = 50

/** Gives an id that none of `records` has, if there is one left. */
export function idMaker({ family, members, main, id }: Resource, store: Store, seed: number) {
  const addressed = members.find(({ own }) => own)
  const shapes = [main.item.at(id), shapeOf(addressed?.definition.params).at([addressed?.own ?? ''])]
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
        seed: hash(`${seed} ${family.key} ${serial}`),
        attempt: 0,
        refused: new Set(['']),
      })
    }
    return /id$/i.test(id.at(-1)!) || maxLength < 12
      ? `${serial}`
      : `${plausible({ type: 'string' }, '/word', serial)}-${serial}`
  }

  return function nextId(records: Values[], reserved: string[] = []): unknown {
    const highest = records.reduce((most, record) => Math.max(most, Number(store.idOf(record)) || 0), 0)
    if (Number.isSafeInteger(highest)) store.serial = Math.max(store.serial, highest - offset)
    for (let tries = 0; tries < TRIES + reserved.length; tries++) {
      const wanted = candidate(++store.serial)
      const text = `${wanted}`
      if (!/^\.{0,2}$/.test(text) && !reserved.includes(text) && !store.find(records, text)) return wanted
    }
    return undefined
  }
}
