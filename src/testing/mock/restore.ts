// Gives a mock the body that the client was given. The wire has no dates, and a form has only text, so where the
// schema refuses a field, the other values that the client would have sent that way are tried.
import type { Codec } from '../../core/formats/format.ts'
import { validate } from '../../core/schema.ts'
import type { Issue, Schema } from '../../core/schema.ts'
import { isBlob, isPlain } from '../../core/values/kinds.ts'
import { isLongInteger, textOf } from '../../core/values/text.ts'
import { jsonSchemaOf } from '../shapes/shape-of.ts'

const ISO_DATE = /^[+-]?\d{4,6}-\d\d-\d\dT[\d:.]+Z$/
/** A schema may report only the first of its issues. */
const MAX_ROUNDS = 100
const MAX_MISSES = 5

function datesIn(value: unknown): unknown {
  if (typeof value === 'string') return ISO_DATE.test(value) ? new Date(value) : value
  if (Array.isArray(value)) return value.map(datesIn)
  return isPlain(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, datesIn(item)]))
    : value
}

async function formReadings(value: unknown): Promise<unknown[]> {
  if (value === undefined) return [null, [], {}]
  if (isBlob(value)) {
    const buffer = await value.arrayBuffer()
    return [new Uint8Array(buffer), Uint8Array.from(new Uint8Array(buffer)).buffer, [value]]
  }
  const readings: unknown[] = []
  if (typeof value === 'string') {
    if (isLongInteger(value)) readings.push(BigInt(value))
    try {
      readings.push(JSON.parse(value))
    } catch {
      // It is plain text.
    }
  }
  if (/^-?\d+$/.test(textOf(value) ?? '')) readings.push(BigInt(value as string))
  return Array.isArray(value) ? [] : [...readings, [value]]
}

function replaced(value: any, [key, ...rest]: readonly PropertyKey[], replacement: unknown): unknown {
  if (key === undefined) return replacement
  const item = replaced(value?.[key], rest, replacement)
  return Array.isArray(value) ? value.with(key as number, item) : { ...value, [key]: item }
}

export async function issuesOf(schema: Schema, value: unknown): Promise<readonly Issue[]> {
  try {
    await validate(schema, value, 'body')
    return []
  } catch (error: any) {
    return error.issues ?? Promise.reject(error)
  }
}

/** The value with one refused field read another way, if the schema takes it so. */
async function mend(
  schema: Schema,
  value: unknown,
  path: readonly PropertyKey[],
  isForm: boolean,
): Promise<{ value: unknown } | undefined> {
  const field = path.reduce((parent: any, key) => parent?.[key], value)
  const isInside = ({ path: at }: Issue): boolean => path.every((key, index) => at[index] === key)
  const readings = [datesIn(field), ...(isForm && path.length > 0 ? await formReadings(field) : [])]

  for (const reading of readings) {
    let candidate = replaced(value, path, reading)
    let inside = (await issuesOf(schema, candidate)).filter(isInside)
    // A list or an object is right if what is still refused in it can be mended too.
    for (
      let round = 0;
      inside[0] && inside[0].path.length > path.length && round < MAX_ROUNDS && path.length < 16;
      round++
    ) {
      const deeper = await mend(schema, candidate, inside[0].path, isForm)
      if (!deeper) break
      candidate = deeper.value
      inside = (await issuesOf(schema, candidate)).filter(isInside)
    }
    if (inside.length === 0) return { value: candidate }
  }
  return undefined
}

/** Whether a schema's output may be of other types than its input. If it cannot be told, it may. */
function changesTypes(schema: Schema): boolean {
  const [input, output] = (['input', 'output'] as const).map((side) =>
    JSON.stringify(jsonSchemaOf(schema, side))
      ?.match(/"type":[^,}]*/g)
      ?.join(),
  )
  return !input || input !== output
}

/** A value as it was read, with each refused field read another way where the schema takes that. */
export async function restoreInput(schema: Schema, read: unknown, isForm: boolean): Promise<unknown> {
  let value = read
  // A field that no reading mends must not keep the others as text, or they would be reported too.
  const tried = new Set<string>()
  const placeOf = ({ path }: Issue): string => path.map(String).join('\0')
  const isNew = (issue: Issue): boolean => !tried.has(placeOf(issue))
  for (let issue, misses = 0; misses < MAX_MISSES && (issue = (await issuesOf(schema, value)).find(isNew));) {
    tried.add(placeOf(issue))
    const mended = await mend(schema, value, issue.path, isForm)
    if (mended) value = mended.value
    else misses++
  }
  return value
}

/** The schema's output for a body as it was read. It throws with `issues` if no reading passes. */
export async function restoreBody(
  { schema, fields }: Pick<Codec, 'schema' | 'fields'>,
  read: unknown,
  subject = 'body',
): Promise<unknown> {
  if (!schema) return read
  // What `parsed()` sends is the output already, and a transform must not run twice.
  const isOutput = schema['~sending']?.kind === 'parsed'
  if (isOutput && (await issuesOf(schema, read)).length > 0 && changesTypes(schema)) return read
  const value = await restoreInput(schema, read, !!fields)
  const output = await validate(schema, value, subject)
  return isOutput ? value : output
}
