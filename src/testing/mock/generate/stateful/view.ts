// One class's reply as a window on items. It puts stored items into a reply that passes the schema.
import { codecOf } from '../../../../core/formats/json.ts'
import type { RequestClass } from '../../../../core/request/contract.ts'
import { isPlain, jsonFormOf } from '../../../../core/values/kinds.ts'
import type { Values } from '../../../../core/values/kinds.ts'
import { valueAt, withValue } from '../overlay.ts'
import type { Path } from '../overlay.ts'
import { passes, samplerFor } from '../sampler.ts'
import { atOnce } from '../steps.ts'
import { contentOf, shapeOf } from './shapes.ts'
import type { Shape } from './shapes.ts'

/** A value in the other types that classes use for the same thing. */
function readingsOf(value: unknown): unknown[] {
  const text = /string|number|bigint/.test(typeof value) ? `${value}` : undefined
  if (text === undefined) return [value, jsonFormOf(value)]
  const numbers = /^-?\d+$/.test(text) ? [BigInt(text)] : []
  const isExact = `${Number(text)}` === text
  return [
    value,
    ...(isExact ? [Number(text)] : []),
    ...numbers,
    text,
    ...(/^\d{4}-\d\d-/.test(text) ? [new Date(text)] : []),
  ]
}

/** `wanted`, as far as that stays valid. What cannot be had stays as it is in `current`, which is valid. */
export function fitted(current: unknown, wanted: unknown, isValid: (value: unknown) => boolean): any {
  if (current === wanted) return current
  for (const reading of new Set(readingsOf(wanted))) if (isValid(reading)) return reading
  const areAlike = (isPlain(current) && isPlain(wanted)) || (Array.isArray(current) && Array.isArray(wanted))
  if (!areAlike) return current
  return Object.entries(wanted).reduce((whole, [key, value]) => {
    const part = fitted(valueAt(whole, [key]), value, (candidate) =>
      isValid(withValue(whole, [key], candidate)),
    )
    return part === undefined && Array.isArray(whole) ? whole : withValue(whole, [key], part)
  }, current as unknown)
}

/** A generated reply with a value at a place in its body, if the schema takes it there. */
export async function replyWith(
  definition: RequestClass,
  reply: unknown,
  at: Path,
  value: unknown,
): Promise<unknown> {
  const { schema, path } = contentOf(definition.response)
  for (const reading of readingsOf(value)) {
    const changed = withValue(reply, [...path, ...at], reading)
    if (await passes(schema!, valueAt(changed, path))) return changed
  }
  return reply
}

export interface View {
  /** Where the item or the list sits in the body. */
  at: Path
  isList: boolean
  body: Shape
  item: Shape
  /** Where the body sits in what a mock returns. */
  bodyAt: Path
  /** Whether what a mock returns passes the schema. */
  isValid(reply: unknown): boolean
  takes(item: unknown): boolean
  /** A valid item with these fields. The others are generated, the same for the same seed. */
  complete(fields: Values, seed: string): Values
  /** What a mock returns for these items. `seedOf` keeps the fields that only this view has the same in each reply. */
  show(items: Values[], seedOf: (item: Values) => string): unknown
}

/** The reason, if no value can be generated for it. */
export function viewOf(definition: RequestClass, at: Path, isList: boolean): View | string {
  const { schema, path: bodyAt, wrap } = contentOf(definition.response)
  const sample = samplerFor(codecOf(definition.response))
  if (typeof sample === 'string') return sample
  const body = shapeOf(schema)
  const item = isList ? body.at(at).item : body.at(at)
  const names = new Set(item.names)
  const { isOpen } = item
  const place = [...bodyAt, ...at]

  const generate = (fields: Values, seed: string): unknown =>
    atOnce(sample(seed, {}, { value: wrap(withValue(undefined, at, isList ? [fields] : fields)) }))
  let template: unknown
  try {
    template = generate({}, 'template')
  } catch (error) {
    return (error as Error).message
  }

  const isValid = (reply: unknown): boolean => atOnce(passes(schema!, valueAt(reply, bodyAt)))
  const around = (items: unknown[]): unknown => withValue(template, place, isList ? items : items[0])
  const takes = (one: unknown): boolean => isValid(around([one]))
  const declared = (fields: Values): Values =>
    Object.fromEntries(Object.entries(fields).filter(([name]) => isOpen || names.has(name)))

  function complete(fields: Values, seed: string): Values {
    const path = isList ? [...place, '0'] : place
    const base = valueAt(generate(declared(fields), seed), path) ?? valueAt(template, path)
    return fitted(base, { ...base, ...declared(fields) }, takes)
  }

  function show(items: Values[], seedOf: (item: Values) => string): unknown {
    const reply = around(items.map(declared))
    if (isValid(reply)) return reply
    return around(
      items.map((one) => (takes(declared(one)) ? declared(one) : lean(complete(one, seedOf(one)), one))),
    )
  }

  /** Without the generated fields that the item lacks, and that the schema can do without. */
  function lean(completed: Values, own: Values): Values {
    return Object.keys(completed).reduce((kept, name) => {
      const without = withValue(kept, [name], undefined)
      return !Object.hasOwn(own, name) && takes(without) ? without : kept
    }, completed)
  }

  return { at, isList, body, item, bodyAt, isValid, takes, complete, show }
}
