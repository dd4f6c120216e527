import { checkOptions, oneOf } from '../check-options.ts'
import { isPlain } from './kinds.ts'
import type { Values } from './kinds.ts'
import { partsOf, SEPARATORS } from './nesting.ts'
import { encodeValue, serializeQuery } from './query.ts'

type ListStyle = 'comma' | 'space' | 'pipe'
type ArrayStyle = ListStyle | 'repeat' | 'bracket' | 'index'
type ObjectStyle = ListStyle | 'deep' | 'flat'

export interface QueryStyleOptions {
  /** `repeat` (the default): `a=1&a=2`. `bracket`: `a[]=1`. `index`: `a[0]=1`. `comma`, `space`, `pipe`: `a=1,2`. */
  arrays?: ArrayStyle
  /** `deep`: `a[x]=1`. `flat`: `x=1`. `comma`, `space`, `pipe`: `a=x,1`. With none, an object is refused. */
  objects?: ObjectStyle
  /** The style of single keys. There `index` numbers the lists inside an object too. */
  keys?: Record<string, ArrayStyle | ObjectStyle>
  /** The keys whose values keep `/`, `:`, `@` and the like. What would end or change a value is still encoded. */
  allowReserved?: readonly string[]
}

/** A `serializeQuery` setting. One from `queryStyle` says how it writes, so that a mock can read it back. */
export interface QueryWriter {
  (query: Values): string
  readonly style?: QueryStyleOptions
}

const ARRAY_STYLES = ['comma', 'space', 'pipe', 'repeat', 'bracket', 'index']
const OBJECT_STYLES = ['comma', 'space', 'pipe', 'deep', 'flat']

function joinList(key: string, items: unknown[], style: string): string[] {
  const separator = SEPARATORS[style]!
  const texts = items.map((item) => encodeValue(key, item))
  // Only a comma looks different inside an item and between two.
  if (texts.some((text) => text.includes(separator))) {
    throw new TypeError(
      `an item of "${key}" holds a ${style}, which would split it; choose another queryStyle()`,
    )
  }
  return items.length > 0 ? [`${encodeValue(key, key)}=${texts.join(separator)}`] : []
}

/** Inside an item of a list, a comma stays encoded. */
function withReserved(pairs: string, hasItems: boolean): string {
  const reserved = hasItems ? /%(2F|3A|3B|3D|3F|40|24)/g : /%(2F|3A|3B|3D|3F|40|24|2C)/g
  return pairs.replace(/=[^&]*/g, (value) => value.replace(reserved, decodeURIComponent))
}

/**
 * Builds a `serializeQuery` setting.
 *
 * @example serializeQuery: queryStyle({ arrays: 'comma', keys: { filter: 'deep' } })
 */
/* @__NO_SIDE_EFFECTS__ */
export function queryStyle(options: QueryStyleOptions = {}): (query: Record<string, unknown>) => string {
  const { arrays, objects, keys = {}, allowReserved = [] } = options
  const styleByKey = new Map(Object.entries(keys))
  checkOptions('queryStyle', options, {
    arrays: oneOf(ARRAY_STYLES),
    objects: oneOf(OBJECT_STYLES),
    keys: [isPlain, 'an object'],
    allowReserved: [
      (names) => Array.isArray(names) && names.every((name) => typeof name === 'string'),
      'a list of keys',
    ],
  })
  for (const [key, style] of styleByKey) {
    checkOptions(
      'queryStyle',
      { [`keys.${key}`]: style },
      { [`keys.${key}`]: oneOf([...ARRAY_STYLES, 'deep', 'flat']) },
    )
  }

  function write(key: string, given: unknown, chosen: string | undefined, parents: unknown[]): string[] {
    const value = partsOf(given)
    if (!value) return [serializeQuery({ [key]: given })]
    if (parents.includes(given)) throw new TypeError(`"${key}" contains itself`)
    const isList = Array.isArray(value)
    const style = chosen ?? (isList ? arrays : objects)
    const entries = Object.entries(value).filter(([, item]) => item != null)
    const isObject = (item: unknown): boolean => !Array.isArray(item) && !!partsOf(item)
    const inner = [...parents, given]

    // Only an index keeps the objects of an array apart.
    const needsIndex = isList && value.some(isObject) && (objects === 'deep' || key.endsWith(']'))
    if (needsIndex || style === 'deep' || style === 'index') {
      return entries.flatMap(([name, item]) =>
        write(
          `${key}[${name}]`,
          item,
          chosen === 'index' ? chosen : isObject(item) ? 'deep' : undefined,
          inner,
        ),
      )
    }
    if (style && SEPARATORS[style])
      return joinList(key, isList ? entries.map(([, item]) => item) : entries.flat(), style)
    if (style === 'flat' && !isList)
      return entries.flatMap(([name, item]) => write(name, item, undefined, inner))
    return [serializeQuery({ [style === 'bracket' ? `${key}[]` : key]: value })]
  }

  const serialize = (query: Values): string =>
    Object.entries(query)
      .flatMap(([key, value]) => {
        const pairs = write(key, value, styleByKey.get(key), [])
        return allowReserved.includes(key)
          ? pairs.map((pair) => withReserved(pair, typeof value === 'object'))
          : pairs
      })
      .filter(Boolean)
      .join('&')
  return Object.assign(serialize, { style: options }) satisfies QueryWriter
}
