// Whether a second write is the first one again.
import type { SeenCall } from '../observe/intercept.ts'

/** A quoted text, or a word between the signs of JSON or of a form. */
const VALUE = /"(?:\\.|[^"\\])*"|[^\s"&=,:{}[\]]+/g
const TIME = /\d{4}-\d\d-\d\dT[\d:.%A]+/g

const partsOf = ({ url, body = '' }: SeenCall): string[] => [
  ...url.split(/[/?&=]/),
  ...(body.replace(TIME, '').match(VALUE) ?? []),
]

const withoutNumbers = (part: string): string => part.replace(/\d+/g, '0')

type Likeness = 'same' | 'numbers differ' | 'other'

/**
 * Gives a function that compares a call with `first`. `healthy` is the clean run's own `first`. Where those two differ,
 * the page makes a value anew for each call, such as an id or a form's boundary, and that place is not compared.
 */
export function likenessTo(first: SeenCall, healthy: SeenCall): (call: SeenCall) => Likeness {
  const [parts, usual] = [partsOf(first), partsOf(healthy)]
  const isFresh = (index: number): boolean => usual.length === parts.length && usual[index] !== parts[index]
  const agrees = (others: string[], gist = (part: string) => part): boolean =>
    others.length === parts.length &&
    others.every((part, index) => isFresh(index) || gist(part) === gist(parts[index]!))
  return (call) => {
    const others = partsOf(call)
    return agrees(others) ? 'same' : agrees(others, withoutNumbers) ? 'numbers differ' : 'other'
  }
}
