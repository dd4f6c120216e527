import type { QueryStyleOptions } from '../../../core/values/query-style.ts'
import type { Json } from '../read/json.ts'
import type { Components } from './components.ts'

const STYLES: Record<string, Json | undefined> = {
  comma: { style: 'form', explode: false },
  space: { style: 'spaceDelimited', explode: false },
  pipe: { style: 'pipeDelimited', explode: false },
  deep: { style: 'deepObject', explode: true },
  index: { style: 'deepObject', explode: true },
}

/** How `queryStyle` writes one field of a query or a form: its name on the wire, and its style in OpenAPI's terms. */
export function styleOf(
  { name, schema }: { name: string; schema: Json },
  { keys = {}, arrays, objects }: QueryStyleOptions = {},
  { mayBe }: Components,
): { name: string; style: Json | undefined } {
  const [isList, isObject] = [mayBe(schema, 'array'), mayBe(schema, 'object')]
  const chosen = (isList || isObject) && (Object.hasOwn(keys, name) ? keys[name] : isList ? arrays : objects)
  return { name: chosen === 'bracket' ? `${name}[]` : name, style: STYLES[chosen || ''] }
}
