// The params and the query of a request on the wire, as its client was given them.
import type { MergedSettings } from '../../core/call/settings.ts'
import { readFields } from '../../core/formats/read-fields.ts'
import type { Field } from '../../core/formats/read-fields.ts'
import { readPairs } from '../../core/formats/read-pairs.ts'
import type { Definition } from '../../core/request/definition.ts'
import { jsonSchemaOf } from '../shapes/shape-of.ts'
import type { Endpoint } from './endpoint.ts'
import { restoreBody } from './restore.ts'
import type { Matched } from './route.ts'

/** Each throws with `issues` where the part fails its schema. */
export async function readParams(
  { params: schema }: Definition,
  { params }: Pick<Matched, 'params'>,
): Promise<unknown> {
  if (!schema) return params
  const fields = Object.entries(params).map(([name, text]): Field => [
    [name],
    text,
    { items: text.split(','), entries: undefined, isSurelyList: false },
  ])
  return restoreBody({ schema, fields: {} }, readFields(fields, schema, jsonSchemaOf), 'params')
}

export async function readQuery(
  { query: schema }: Definition,
  { serializeQuery }: MergedSettings,
  { search }: Pick<Matched, 'search'>,
): Promise<unknown> {
  return (
    schema &&
    restoreBody({ schema, fields: {} }, readPairs(search, schema, serializeQuery, jsonSchemaOf), 'query')
  )
}

/** Whether a request's input passes the schemas of a class. */
export async function fitsInput(endpoint: Endpoint, request: Request): Promise<boolean> {
  const { definition, settings } = endpoint
  try {
    const matched = await endpoint.match(request, true)
    if (!matched) return false
    await readParams(definition, matched)
    await readQuery(definition, settings, matched)
    await endpoint.validateBody(await endpoint.readBody(request))
    return true
  } catch {
    return false
  }
}
