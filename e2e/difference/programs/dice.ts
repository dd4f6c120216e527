import { createHash } from 'node:crypto'

export type Dice = ReturnType<typeof diceFor>
type Part = string | false | undefined

/** Choices that depend on the seed alone. */
export function diceFor(seed: string) {
  let throws = 0
  const roll = () => createHash('md5').update(`${seed} ${throws++}`).digest().readUInt32BE() / 2 ** 32
  const int = (least: number, most: number) => least + Math.floor(roll() * (most - least + 1))
  return {
    int,
    chance: (share: number) => roll() < share,
    pick: <const Items extends unknown[]>(...items: Items): Items[number] => items[int(0, items.length - 1)]!,
    /** Keeps each item with that chance. */
    some: <Item>(share: number, ...items: Item[]): Item[] => items.filter(() => roll() < share),
    times: <Item>(least: number, most: number, make: (number: number) => Item): Item[] =>
      Array.from({ length: int(least, most) }, (_, index) => make(index + 1)),
  }
}

export const lines = (...parts: (Part | Part[])[]): string => parts.flat().filter(Boolean).join('\n')

export function object(...fields: (Part | Part[])[]): string {
  const text = fields.flat().filter(Boolean).join(', ')
  return text ? `{ ${text} }` : '{}'
}

/** A request class. `route` is its method and path, and a static is written as `name = value`. */
export function requestClass(name: string, route: string, ...statics: Part[]): string {
  const [method, path] = route.split(' ')
  const all = [`method = '${method}'`, `path = '${path}'`, ...statics].filter(Boolean)
  return `class ${name} extends ApiRequest { ${all.map((one) => `static ${one}`).join('; ')} }`
}

export const BASE = `baseUrl: 'http://127.0.0.1/api'`
