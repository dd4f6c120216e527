// Each part of an allOf checks the whole value. Where two list the same children, the work doubles at each depth.
import { isDeepStrictEqual } from 'node:util'
import { childrenOf, UNKNOWN } from '../model/shape.ts'
import type { Field, Shape } from '../model/shape.ts'

export function holdsItself(shape: Shape): boolean {
  const found = new Set(childrenOf(shape))
  for (const one of found) {
    if (one === shape) return true
    for (const child of one.kind === 'reference' ? [one.to.shape] : childrenOf(one)) found.add(child)
  }
  return false
}

/** The fields that every value of this shape is held to. */
function fieldsOf(shape: Shape): Field[] {
  if (shape.kind === 'reference') return fieldsOf(shape.to.shape)
  if (shape.kind === 'intersection') return shape.parts.flatMap(fieldsOf)
  return shape.kind === 'object' ? shape.fields : []
}

const refers = (shape: Shape): boolean => shape.kind === 'reference' || childrenOf(shape).some(refers)

/** The parts of an intersection. If it holds itself, a field that another part checks in the same way is only listed. */
export function withoutRestated(shape: Shape & { parts: Shape[] }): Shape[] {
  if (!holdsItself(shape)) return shape.parts
  return shape.parts.map((part, at) => {
    if (part.kind !== 'object') return part
    const checked = shape.parts.filter(({ kind }, index) => index < at || kind !== 'object').flatMap(fieldsOf)
    const isRestated = ({ name, shape: own }: Field): boolean =>
      refers(own) && checked.some((other) => other.name === name && isDeepStrictEqual(other.shape, own))
    return {
      ...part,
      fields: part.fields.map((field) => (isRestated(field) ? { ...field, shape: UNKNOWN } : field)),
    }
  })
}
