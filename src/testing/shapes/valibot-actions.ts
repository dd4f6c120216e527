// What the actions of a Valibot pipe say, as keywords of JSON Schema.

export type Keywords = Record<string, any>

export interface ValibotAction {
  kind: string
  type: string
  [detail: string]: any
}

const FORMATS: Record<string, string | undefined> = {
  email: 'email',
  rfc_email: 'email',
  url: 'uri',
  uuid: 'uuid',
  ipv4: 'ipv4',
  ipv6: 'ipv6',
  ip: 'ipv4',
  iso_date: 'date',
  iso_timestamp: 'date-time',
}

const BOUNDS: Record<string, string | undefined> = {
  min_value: 'minimum',
  max_value: 'maximum',
  gt_value: 'exclusiveMinimum',
  lt_value: 'exclusiveMaximum',
  multiple_of: 'multipleOf',
}

/** Transformations after which a value is still of its type, so that later checks say something about the input. */
const KEEP_TYPE = new Set([
  'brand',
  'flavor',
  'readonly',
  'normalize',
  'trim',
  'trim_start',
  'trim_end',
  'to_lower_case',
  'to_upper_case',
  'sort_items',
  'guard',
])

const RESULTS: Record<string, Keywords | undefined> = {
  to_number: { type: 'number' },
  to_string: { type: 'string' },
  stringify_json: { type: 'string' },
  to_boolean: { type: 'boolean' },
  parse_boolean: { type: 'boolean' },
  to_bigint: { type: 'integer', format: 'int64' },
  to_date: { type: 'string', format: 'date-time' },
}

export const changesType = ({ kind, type }: ValibotAction): boolean =>
  kind === 'transformation' && !KEEP_TYPE.has(type)

/** What a transformation gives, as far as its name tells. */
export const resultOf = ({ type }: ValibotAction): Keywords => RESULTS[type] ?? {}

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')

function patternOf({ type, requirement }: ValibotAction): string | undefined {
  if (requirement instanceof RegExp) return requirement.source
  if (typeof requirement !== 'string') return undefined
  if (type === 'starts_with') return `^${escaped(requirement)}`
  if (type === 'ends_with') return `${escaped(requirement)}$`
  return type === 'includes' ? escaped(requirement) : undefined
}

function sizeOf({ type, requirement }: ValibotAction, shape: Keywords): Keywords | undefined {
  const unit = type.endsWith('entries') ? 'Properties' : shape.type === 'array' ? 'Items' : 'Length'
  if (type === 'non_empty') return { [`min${unit}`]: 1 }
  if (type === 'empty') return { [`max${unit}`]: 0 }
  const size = /^(?:(min|max)_)?(?:length|code_points|graphemes|entries)$/.exec(type)
  const ends = size?.[1] ? [size[1]] : ['min', 'max']
  return size ? Object.fromEntries(ends.map((end) => [end + unit, requirement])) : undefined
}

/** `shape` with one more check. A check that JSON Schema cannot say leaves it as it is. */
export function withCheck(shape: Keywords, action: ValibotAction): Keywords {
  const { type, requirement } = action
  if (FORMATS[type]) return { ...shape, format: FORMATS[type] }
  if (type === 'integer' || type === 'safe_integer') return { ...shape, type: 'integer' }
  if (type === 'value') return { ...shape, const: requirement }
  if (type === 'values') return { ...shape, enum: requirement }
  if (BOUNDS[type])
    return /number|bigint/.test(typeof requirement)
      ? { ...shape, [BOUNDS[type]]: Number(requirement) }
      : shape
  const pattern = shape.type === 'array' ? undefined : patternOf(action)
  if (pattern === undefined) return { ...shape, ...sizeOf(action, shape) }
  return shape.pattern ? { ...shape, allOf: [...(shape.allOf ?? []), { pattern }] } : { ...shape, pattern }
}

export function notesOf({ kind, type, ...action }: ValibotAction): Keywords {
  if (kind !== 'metadata') return {}
  return type === 'metadata' ? action.metadata : type in action ? { [type]: action[type] } : {}
}
