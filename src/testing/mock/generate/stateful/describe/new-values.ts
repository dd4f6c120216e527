// What a field has when nothing has happened to it yet: today's time, its default, and no invented history.
import { choicesOf } from '../../../../../core/formats/json-schema.ts'
import { isPlain } from '../../../../../core/values/kinds.ts'
import type { Shape } from '../../../../shapes/shape.ts'
import { plainName } from '../../names.ts'
import { NO_COUNT, NUMBER_IS_TIME, OF_NOW, OF_THE_FUTURE, TRUE_AT_FIRST } from './words.ts'

const ISO_TIME = /^\d{4}-\d\d-\d\d(T|$)/
const YEAR_MS = 365 * 86_400_000

const isTime = (name: string, generated: unknown): boolean =>
  typeof generated === 'string'
    ? ISO_TIME.test(generated)
    : typeof generated === 'number' && NUMBER_IS_TIME.test(name)

/** In the form of the generated one. A number is in seconds, as most APIs have it, unless its name says otherwise. */
function timeLike(name: string, generated: unknown, now: number): unknown {
  const time = now + (OF_THE_FUTURE.test(plainName(name)) ? YEAR_MS : 0)
  if (typeof generated !== 'string') return /[a-z]At$/.test(name) ? time : Math.floor(time / 1000)
  const text = new Date(time).toISOString()
  if (!generated.includes('T')) return text.slice(0, 10)
  return text.slice(0, generated.includes('.') ? 23 : 19) + (/(Z|[+-]\d\d:\d\d)$/.test(generated) ? 'Z' : '')
}

/** `undefined` leaves the field out, which only an optional one can be. */
export function newValue(holder: Shape, name: string, generated: unknown, now: number): unknown {
  const shape = holder.at([name])
  const plain = plainName(name)
  if (isTime(name, generated) && OF_NOW.test(plain)) return timeLike(name, generated, now)
  if (shape.keyword('default') !== undefined) return structuredClone(shape.keyword('default'))
  if (shape.mayBe('null') && plain !== 'id') return null
  if (isTime(name, generated)) return holder.requires(name) ? timeLike(name, generated, now) : undefined
  if (Array.isArray(generated))
    return generated.slice(0, shape.keyword('minItems') ?? shape.keyword('prefixItems')?.length ?? 0)
  const choices = shape.facts.flatMap((fact) => choicesOf(fact) ?? [])
  if (choices.length > 0) return choices[0]
  if (typeof generated === 'boolean') return TRUE_AT_FIRST.test(plain)
  if (typeof generated === 'number')
    return NO_COUNT.test(plain) ? generated : Math.max(0, shape.keyword('minimum') ?? 0)
  if (!isPlain(generated)) return generated
  const own = shape.narrowedTo(generated)
  const entries = Object.entries(generated).map(([inner, value]) => [inner, newValue(own, inner, value, now)])
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined))
}
