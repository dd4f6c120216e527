// What a write leaves in a record: all that was sent, as it was sent, and a value for each field that was not.
import { isPlain } from '../../../../../core/values/kinds.ts'
import type { Values } from '../../../../../core/values/kinds.ts'
import type { Shape } from '../../../../shapes/shape.ts'
import { holdsTheFields } from '../describe/fields.ts'
import { newValue } from '../describe/new-values.ts'
import { spellingIn } from '../describe/words.ts'
import { inTypeOf } from '../reply/projection.ts'

export interface Write {
  /** `merge` is JSON Merge Patch, where an object that is sent never replaces the old one. */
  kind: 'create' | 'replace' | 'patch' | 'merge'
  now: number
  /** Who is signed in. */
  caller?: Values | undefined
}

/** One place in the record. */
export interface Spot {
  /** What the reply has there, and what the body may have. */
  reply: Shape
  body: Shape
  old: unknown
  generated: any
  /** Whether this write names only what it changes here. */
  isPartial: boolean
  /** It lies inside the body, where what is sent is all there is unless the body's schema lists fields. */
  isInside?: true
}

function unsent(
  name: string,
  { reply, body, old, generated, isPartial, isInside }: Spot,
  { kind, now }: Write,
): unknown {
  const before = isPlain(old) ? old[name] : undefined
  const bodyName = spellingIn(body.names, name)
  const isSettable = bodyName !== undefined || (body.names.length === 0 && (isInside || reply.isOpen))
  const isRequired = reply.requires(name)
  if (before !== undefined && (isPartial || !isSettable || (kind === 'patch' && isRequired))) return before
  if (!isRequired && (isPartial || !reply.names.includes(name))) return undefined

  const given = bodyName === undefined ? undefined : body.at([bodyName]).keyword('default')
  if (given !== undefined) return structuredClone(given)
  // What the server owns is made once, with the object that holds it.
  const isNeeded =
    isRequired || reply.at([name]).keyword('default') !== undefined || (!isSettable && !isPlain(old))
  return isNeeded ? newValue(reply, name, generated?.[name], now) : undefined
}

export function written(sent: unknown, place: Spot, write: Write): unknown {
  const { reply, body, generated } = place
  if (Array.isArray(sent)) {
    const [ofReply, ofBody] = [reply.item, body.item]
    // A list is replaced whole, so a `null` inside it is a value.
    const whole: Write = write.kind === 'merge' ? { ...write, kind: 'patch' } : write
    return sent.map((item, index) => {
      const like = generated?.[index] ?? generated?.[0]
      return written(
        item,
        { reply: ofReply, body: ofBody, old: undefined, generated: like, isPartial: false, isInside: true },
        whole,
      )
    })
  }
  if (!isPlain(sent)) return inTypeOf(reply, sent)

  const old = isPlain(place.old) ? place.old : undefined
  const own = reply.narrowedTo({ ...old, ...sent })
  // An object that has become another branch of its union keeps only the fields of that branch.
  const hasTurned = old && `${reply.narrowedTo(old).names}` !== `${own.names}`
  const here = { ...place, reply: own, body: body.narrowedTo(sent) }
  const names = new Set([
    ...Object.keys(isPlain(generated) ? generated : {}),
    ...Object.keys({ ...old, ...sent }),
  ])
  const entries = [...names].map((name) => {
    if (!Object.hasOwn(sent, name) || sent[name] === undefined)
      return [name, hasTurned && !own.names.includes(name) ? undefined : unsent(name, here, write)]
    const isPartial = write.kind === 'merge' || (place.isPartial && holdsTheFields(name))
    if (write.kind === 'merge' && sent[name] === null && own.isLoose && !own.names.includes(name))
      return [name, undefined]
    const inner = {
      reply: own.at([name]),
      body: here.body.at([spellingIn(here.body.names, name) ?? name]),
      old: old?.[name],
      generated: generated?.[name],
    }
    return [name, written(sent[name], { ...inner, isPartial, isInside: true }, write)]
  })
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Values
}
