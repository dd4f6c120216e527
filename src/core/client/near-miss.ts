/** Whether two names differ by one slip: a letter added, dropped, changed or swapped, or their case. */
function isNear(given: string, known: string): boolean {
  const [a, b] = [given.toLowerCase(), known.toLowerCase()]
  let at = 0
  while (at < a.length && a[at] === b[at]) at++
  const sameAfter = (inA: number, inB: number): boolean => a.slice(at + inA) === b.slice(at + inB)
  return sameAfter(1, 1) || sameAfter(1, 0) || sameAfter(0, 1) || (a[at] === b[at + 1] && sameAfter(2, 2))
}

/** The question to ask about a misspelt name, or nothing. */
export function didYouMean(given: string, names: readonly string[]): string {
  const meant = names.find((name) => isNear(given, name))
  return meant ? `; did you mean "${meant}"?` : ''
}
