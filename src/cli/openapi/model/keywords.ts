// A keyword whose value is of the wrong JSON type says nothing, though its writer meant it to.
import type { Warn } from '../../../testing/problem.ts'
import { isObject } from '../read/json.ts'
import type { Json } from '../read/json.ts'

const isFlag = (value: unknown): boolean => typeof value === 'boolean'
const isNumber = (value: unknown): boolean => typeof value === 'number'
const isSchema = (value: unknown): boolean => isFlag(value) || isObject(value)

const KINDS: [wanted: string, fits: (value: unknown) => boolean, keywords: string[]][] = [
  ['a list', Array.isArray, ['required', 'enum', 'allOf', 'anyOf', 'oneOf', 'prefixItems']],
  ['an object', isObject, ['properties', 'patternProperties']],
  ['a schema', isSchema, ['additionalProperties', 'additionalItems']],
  ['a schema', (value) => isSchema(value) || Array.isArray(value), ['items']],
  ['a number', isNumber, ['minimum', 'maximum', 'multipleOf']],
  ['a number', (value) => isNumber(value) || isFlag(value), ['exclusiveMinimum', 'exclusiveMaximum']],
  ['a whole number', Number.isInteger, ['minLength', 'maxLength', 'minItems', 'maxItems']],
  ['text', (value) => typeof value === 'string', ['pattern', 'format']],
  ['true or false', isFlag, ['nullable', 'x-nullable', 'readOnly', 'writeOnly', 'deprecated']],
]

/** `field` is the property that the schema describes, with whether its object requires it. */
export function checkKeywords(schema: Json, warn: Warn, field?: { name: string; isRequired: boolean }): void {
  const place = field ? ` on the property "${field.name}"` : ''
  for (const [wanted, fits, keywords] of KINDS)
    for (const keyword of keywords) {
      const value = schema[keyword]
      if (value == null || fits(value)) continue
      if (keyword !== 'required' || !isFlag(value))
        warn(`"${keyword}"${place} is not ${wanted}, so it is ignored. Mend it in a config's patch()`)
      else if (value && field && !field.isRequired)
        warn(
          `"required: true"${place} is ignored, so it is optional. List it in its object's "required", in a config's patch()`,
        )
    }
}
