// One count for all calls, which says what came before what. A clock would give two events the same time.

let count = 0
let lastWriteAt = 0

/** A number that is greater than all those before it. */
export const nextMoment = (): number => ++count

export const isWrite = (method: string): boolean => !/^(GET|HEAD|OPTIONS|QUERY)$/.test(method)

/** Any client's write counts, since several clients may share an API. */
export function noteWrite(): void {
  lastWriteAt = nextMoment()
}

export const hasWrittenSince = (moment: number): boolean => lastWriteAt > moment
