import type { Warn } from '../../../testing/problem.ts'
import { placeholdersIn } from '../../../core/request/template.ts'
import { splitQuery } from '../../../core/split-query.ts'
import type { QueryStyleOptions } from '../../../core/values/query-style.ts'
import { hintsOf } from '../hints.ts'
import { entriesOf } from '../read/json.ts'
import type { Json } from '../read/json.ts'
import type { Operation } from '../read/read-spec.ts'
import type { Declarations } from './declarations.ts'
import { camelCase, namer, pascalCase } from './names.ts'
import { alternatives, childrenOf, mayBe, notesOf, STRING, union, UNKNOWN } from './shape.ts'
import type { Field, Shape } from './shape.ts'

/** The options of `queryStyle` that give each of these keys its style. */
export function styleByKey(
  styles: (readonly [key: string, style: string | undefined])[],
): QueryStyleOptions | undefined {
  const chosen = styles.filter(([, style]) => style)
  return chosen.length > 0 ? { keys: Object.fromEntries(chosen) as never } : undefined
}

export interface Parameters {
  path: string
  headers: [name: string, template: string][]
  /** Values that the class's settings give, and that a placeholder may replace. */
  usualHeaders: [name: string, value: string][]
  params: Field[]
  query: Shape | undefined
  style: QueryStyleOptions | undefined
}

/** The formats and the `auth` setting set these, so a parameter for one is never required. */
const MANAGED_HEADERS = /^(accept|content-type|authorization)$/i
const SEPARATED: Record<string, string | undefined> = {
  form: 'comma',
  spaceDelimited: 'space',
  pipeDelimited: 'pipe',
}

/** Whether a list may be somewhere inside a value. */
function mayHoldList(shape: Shape): boolean {
  const inside = new Set(alternatives(shape).flatMap(childrenOf))
  for (const one of inside)
    for (const child of one.kind === 'reference' ? [one.to.shape] : childrenOf(one)) inside.add(child)
  const isOpen = (one: Shape): boolean =>
    one.kind === 'unknown' || (one.kind === 'object' && one.fields.length === 0 && !one.rest)
  const isList = ({ kind }: Shape): boolean => kind === 'array' || kind === 'tuple'
  return (
    alternatives(shape).some(isOpen) ||
    [...inside].some((one) => isList(one) || (one !== UNKNOWN && isOpen(one)))
  )
}

/** Takes out of a path's query the parameters that the operation's own query sends. */
function withoutRepeats(path: string, parameters: Json[]): string {
  const inQuery = (name = '') => parameters.find((one) => one.in === 'query' && one.name === name)
  const isInPath = (name: string): boolean => parameters.some((one) => one.in === 'path' && one.name === name)
  const [route, query] = splitQuery(path.replace(/{[?&][^{}]*}/g, ''))
  const kept = query.split('&').filter((pair) => {
    const [name, value = ''] = pair.split('=')
    const placeholder = /^{(.*)}$/.exec(value)?.[1]
    return (
      pair && !(placeholder === undefined ? inQuery(name)?.required : inQuery(name) && !isInPath(placeholder))
    )
  })
  return kept.length > 0 ? `${route}?${kept.join('&')}` : route
}

/** The style of one key, or `undefined` where the default is right. */
export function styleOf(
  name: string,
  shape: Shape,
  { style = 'form', explode = style === 'form' }: Json,
  warn: Warn,
): string | undefined {
  const isObject = mayBe(shape, 'object')
  if (style === 'deepObject' && mayBe(shape, 'object', 'array', 'tuple', 'unknown'))
    return mayHoldList(shape) ? 'index' : 'deep'
  if (!isObject && !mayBe(shape, 'array', 'tuple')) return undefined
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

export function parametersOf(
  { path, parameters, spec }: Operation,
  schemas: Declarations,
  warn: Warn,
): Parameters {
  const result: Parameters = {
    path: '',
    headers: [],
    usualHeaders: [],
    params: [],
    query: undefined,
    style: hintsOf(spec).queryStyle,
  }
  const query: Field[] = []
  const styles: [string, string | undefined][] = []
  const claim = namer([])

  function fieldOf(parameter: Json): Field {
    const notes = { ...notesOf(parameter.schema), ...notesOf(parameter), default: parameter.schema?.default }
    const [type] = entriesOf(parameter.content)[0] ?? []
    if (type) warn(`"${parameter.name}" is sent as ${type}, which is not supported. Pass it as text`)
    const shape = type ? STRING : schemas.shapeOf(parameter.schema, 'request', warn)
    return {
      name: hintsOf(parameter).name ?? parameter.name,
      shape,
      required: parameter.required === true,
      notes,
    }
  }

  /** Adds a placeholder, and gives its name. */
  function placeholder(parameter: Json, required: boolean, suffix: string): string {
    const field = fieldOf(parameter)
    const items = alternatives(field.shape).flatMap((one) =>
      one.kind === 'array' || one.kind === 'tuple' ? childrenOf(one) : [],
    )
    const isExploded = parameter.explode === true && /label|matrix/.test(parameter.style)
    if (mayBe(field.shape, 'object') || items.some((item) => isExploded || mayBe(item, 'object', 'array'))) {
      warn(
        `the ${parameter.in} parameter "${parameter.name}" is an object or an exploded list, which is not supported. Pass it as text`,
      )
      field.shape = STRING
    } else if (items.length > 0) field.shape = union([field.shape, STRING])
    if (field.shape.kind === 'unknown') field.shape = union([STRING, { kind: 'number' }])
    const isPlain = /^[\p{L}\d_.$-]+$/u.test(field.name) && !(field.name in {})
    const name = claim(
      isPlain ? field.name : camelCase(pascalCase(field.name, 'Param')) + (field.name in {} ? 'Param' : ''),
      suffix,
    )
    result.params.push({ ...field, name, required })
    return name
  }

  /** Adds the placeholders of a template that `export` wrote. */
  function adopt(template: string, parameter: Json): string {
    for (const { name, isOptional } of placeholdersIn(template)) {
      const shape = /^{[^{}]+}$/.test(template)
        ? fieldOf(parameter).shape
        : union([STRING, { kind: 'number' }])
      if (result.params.every((field) => field.name !== name))
        result.params.push({ name, shape, required: !isOptional })
    }
    return template
  }

  const inPath = new Map<string, string>()
  // A fragment is never sent. Specs use one to put several operations on a route.
  result.path = withoutRepeats(path.replace(/#.*/s, ''), parameters).replace(
    /{([^{}]+)}|{/g,
    (_, written: string | undefined) => {
      if (!written) return '{{'
      const named = (wanted: string) => parameters.find((one) => one.in === 'path' && one.name === wanted)
      // `{+name}`, `{name+}`, `{name*}` and `{name=a/*}` all keep their slashes.
      const bare = written.replace(/^[+*]|=.*|[+*]$/g, '') || written
      const parameter = named(written) ?? named(bare) ?? { name: written, in: 'path' }
      const { name } = parameter
      const keepsSlashes =
        bare !== written || parameter.allowReserved === true || parameter['x-ms-skip-url-encoding'] === true
      if (!inPath.has(name)) inPath.set(name, placeholder(parameter, true, ''))
      const prefix =
        parameter.style === 'label'
          ? '.'
          : parameter.style === 'matrix'
            ? `;${encodeURIComponent(name)}=`
            : ''
      return `${prefix}{${keepsSlashes ? '*' : ''}${inPath.get(name)}}`
    },
  )

  for (const parameter of parameters) {
    const { name, required } = parameter
    const { template, isWholeQuery } = hintsOf(parameter)
    const isHeader = parameter.in === 'header' && /^[\w!#$%&'*+.^`|~-]+$/.test(name)
    if (template !== undefined && isHeader) result.headers.push([name, adopt(template, parameter)])
    else if (template !== undefined && parameter.in === 'query')
      result.path += `${result.path.includes('?') ? '&' : '?'}${encodeURIComponent(name)}=${adopt(template, parameter)}`
    else if (isWholeQuery) result.query = fieldOf(parameter).shape
    else if (parameter.in === 'query') {
      const field = fieldOf(parameter)
      query.push(field)
      if (!result.style) styles.push([name, styleOf(name, field.shape, parameter, warn)])
    } else if (isHeader) {
      const isManaged = MANAGED_HEADERS.test(name)
      // Only the format knows the type of a form, or the boundary of a multipart body.
      const isFormType =
        /^content-type$/i.test(name) && !/json/.test(Object.keys(Object(spec.requestBody?.content)).join())
      if (isFormType) continue
      const isRequired = required === true && !isManaged
      result.headers.push([name, `{${placeholder(parameter, isRequired, 'Header')}${isRequired ? '' : '?'}}`])
      const facts = schemas.graph.merged(parameter.schema)
      const usual = facts
        .map((fact) => fact.const ?? fact.default ?? (fact.enum?.length === 1 ? fact.enum[0] : undefined))
        .find(Boolean)
      const isMediaType = isManaged && /^[\w.+-]+\/[ -~]+$/.test(usual) && !/form|\*/.test(usual)
      if (isMediaType && required === true) result.usualHeaders.push([name, usual])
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
  const allowReserved = parameters
    .filter((one) => one.in === 'query' && one.allowReserved === true)
    .map(({ name }) => name)
  return {
    ...result,
    query: query.length > 0 ? { kind: 'object', fields: query } : result.query,
    style:
      result.style ??
      (allowReserved.length > 0 ? { ...styleByKey(styles), allowReserved } : styleByKey(styles)),
  }
}
