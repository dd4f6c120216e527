import { checkOptions, oneOf } from '../check-options.ts'
import { tagOf } from './kinds.ts'
import type { Values } from './kinds.ts'
import { serializeQuery } from './query.ts'

type ListStyle = 'comma' | 'space' | 'pipe'
type ArrayStyle = ListStyle | 'repeat' | 'bracket'
type ObjectStyle = ListStyle | 'deep' | 'flat'

interface QueryStyleOptions {
  /** `repeat` (the default): `a=1&a=2`. `bracket`: `a[]=1&a[]=2`. `comma`, `space`, `pipe`: `a=1,2`. */
  arrays?: ArrayStyle
  /** `deep`: `a[x]=1`. `flat`: `x=1`. `comma`, `space`, `pipe`: `a=x,1`. With none, an object is refused. */
  objects?: ObjectStyle
  /** The style of single keys. */
  keys?: Record<string, ArrayStyle | ObjectStyle>
}

const SEPARATORS: Record<string, string | undefined> = { comma: ',', space: '%20', pipe: '%7C' }
const ARRAY_STYLES = ['comma', 'space', 'pipe', 'repeat', 'bracket']
const OBJECT_STYLES = ['comma', 'space', 'pipe', 'deep', 'flat']

function isNested(value: unknown): value is Values {
  return tagOf(value) === 'Object'
}

/**
 * Builds a `serializeQuery` setting.
 *
 * @example serializeQuery: queryStyle({ arrays: 'comma', keys: { filter: 'deep' } })
 */
/* @__NO_SIDE_EFFECTS__ */
export function queryStyle(options: QueryStyleOptions = {}): (query: Record<string, unknown>) => string {
  const { arrays, objects, keys = {} } = options
  const styleByKey = new Map(Object.entries(keys))
  checkOptions('queryStyle', options, {
    arrays: oneOf(ARRAY_STYLES),
    objects: oneOf(OBJECT_STYLES),
    keys: [isNested, 'an object'],
  })
  for (const [key, style] of styleByKey) {
    checkOptions(
      'queryStyle',
      { [`keys.${key}`]: style },
      { [`keys.${key}`]: oneOf([...ARRAY_STYLES, 'deep', 'flat']) },
    )
  }

  function write(key: string, value: unknown, chosen?: string): string[] {
    if (!Array.isArray(value) && !isNested(value)) return [serializeQuery({ [key]: value })]
    const style = chosen ?? (Array.isArray(value) ? arrays : objects)
    const entries = Object.entries(value).filter(([, item]) => item != null)

    const deep = (): string[] =>
      entries.flatMap(([name, item]) => write(`${key}[${name}]`, item, isNested(item) ? 'deep' : undefined))
    // Only an index keeps the objects of an array apart.
    if (Array.isArray(value) && value.some(isNested) && (objects === 'deep' || key.endsWith(']')))
      return deep()
    if (style === 'deep') return deep()

    const separator = style && SEPARATORS[style]
    if (separator) {
      const items = Array.isArray(value) ? entries.map(([, item]) => item) : entries.flat()
      const list = items.map((item) => serializeQuery({ [key]: [item] }).split('=')[1]).join(separator)
      return items.length > 0 ? [`${encodeURIComponent(key)}=${list}`] : []
    }
    if (style === 'flat' && isNested(value)) return entries.flatMap(([name, item]) => write(name, item))
    return [serializeQuery({ [style === 'bracket' ? `${key}[]` : key]: value })]
  }

  return (query) =>
    Object.entries(query)
      .flatMap(([key, value]) => write(key, value, styleByKey.get(key)))
      .filter(Boolean)
      .join('&')
}
