import type { Warn } from '../problem.ts'
import { entriesOf } from '../read/json.ts'
import type { Json } from '../read/json.ts'
import type { Operation } from '../read/read-spec.ts'
import type { Declarations } from './declarations.ts'
import { camelCase, namer, pascalCase } from './names.ts'
import { alternatives, mayBe, notesOf, STRING, union } from './shape.ts'
import type { Field, Shape } from './shape.ts'

/** A key of a query or a form, and its style for `queryStyle`. */
export type Styles = [key: string, style: string][]

export interface Parameters {
  path: string
  headers: [name: string, template: string][]
  params: Field[]
  query: Field[]
  styles: Styles
}

/** OpenAPI says to ignore these. The formats and the `auth` setting set them. */
const MANAGED_HEADERS = /^(accept|content-type|authorization)$/i
const SEPARATED: Record<string, string | undefined> = {
  form: 'comma',
  spaceDelimited: 'space',
  pipeDelimited: 'pipe',
}

/** The style of one key, or `undefined` where the default is right. */
export function styleOf(
  name: string,
  shape: Shape,
  { style = 'form', explode = style === 'form' }: Json,
  warn: Warn,
): string | undefined {
  const isObject = mayBe(shape, 'object')
  if (!isObject && !mayBe(shape, 'array', 'tuple')) return undefined
  if (style === 'deepObject') return 'deep'
  const inner = alternatives(shape).flatMap((one) =>
    one.kind === 'array' ? [one.item] : one.kind === 'object' ? one.fields.map((field) => field.shape) : [],
  )
  if (inner.some((item) => mayBe(item, 'object')))
    warn(`"${name}" has nested objects, which its style cannot write. Sending one is an error`)
  if (!Object.hasOwn(SEPARATED, style))
    warn(`the style "${style}" of "${name}" is not supported, so an array repeats the key`)
  else if (!explode) return SEPARATED[style]
  return isObject ? 'flat' : undefined
}

export function parametersOf({ path, parameters }: Operation, schemas: Declarations, warn: Warn): Parameters {
  const result: Parameters = { path: '', headers: [], params: [], query: [], styles: [] }
  const claim = namer([])

  function fieldOf(parameter: Json): Field {
    const notes = { ...notesOf(parameter.schema), ...notesOf(parameter), default: parameter.schema?.default }
    const [type] = entriesOf(parameter.content)[0] ?? []
    if (type) warn(`"${parameter.name}" is sent as ${type}, which is not supported. Pass it as text`)
    const shape = type ? STRING : schemas.shapeOf(parameter.schema, 'request', warn)
    return { name: parameter.name, shape, required: parameter.required === true, notes }
  }

  /** Adds a placeholder, and gives its name. */
  function placeholder(parameter: Json, required: boolean, suffix: string): string {
    const field = fieldOf(parameter)
    if (mayBe(field.shape, 'array', 'tuple', 'object')) {
      warn(
        `an array or object in the ${parameter.in}, as "${parameter.name}" is, is not supported. Pass it as text`,
      )
      field.shape = STRING
    }
    if (field.shape.kind === 'unknown') field.shape = union([STRING, { kind: 'number' }])
    const isPlain = /^[\p{L}\d_.$-]+$/u.test(field.name) && !(field.name in {})
    const name = claim(
      isPlain ? field.name : camelCase(pascalCase(field.name, 'Param')) + (field.name in {} ? 'Param' : ''),
      suffix,
    )
    result.params.push({ ...field, name, required })
    return name
  }

  const inPath = new Map<string, string>()
  // A fragment is never sent. Specs use one to put several operations on a route.
  result.path = path.replace(/#.*/s, '').replace(/{([^{}]+)}|{/g, (_, name: string | undefined) => {
    if (!name) return '{{'
    const parameter = parameters.find((one) => one.in === 'path' && one.name === name) ?? { name, in: 'path' }
    if (!inPath.has(name)) inPath.set(name, placeholder(parameter, true, ''))
    const prefix =
      parameter.style === 'label' ? '.' : parameter.style === 'matrix' ? `;${encodeURIComponent(name)}=` : ''
    return `${prefix}{${inPath.get(name)}}`
  })

  for (const parameter of parameters) {
    const { name, required } = parameter
    if (parameter.in === 'query') {
      const field = fieldOf(parameter)
      const style = styleOf(name, field.shape, parameter, warn)
      result.query.push(field)
      if (style) result.styles.push([name, style])
    } else if (parameter.in === 'header' && /^[\w!#$%&'*+.^`|~-]+$/.test(name)) {
      if (MANAGED_HEADERS.test(name)) continue
      result.headers.push([
        name,
        `{${placeholder(parameter, required === true, 'Header')}${required === true ? '' : '?'}}`,
      ])
    } else if (parameter.in !== 'path' || !inPath.has(name)) {
      const why =
        parameter.in === 'cookie'
          ? 'a browser sends cookies by itself'
          : parameter.in === 'path'
            ? 'the path does not have it'
            : 'it cannot be sent'
      warn(`the ${parameter.in} parameter "${name}" is left out: ${why}`)
    }
  }
  return result
}
