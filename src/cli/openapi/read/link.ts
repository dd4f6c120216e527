// Makes one self-contained description out of a spec's files. A reference to a schema becomes a key of
// `schemas`, and every other reference is replaced by a copy of its target.
import { basename } from 'node:path'
import { InputProblem } from '../../../testing/problem.ts'
import type { Warn } from '../../../testing/problem.ts'
import { OTHER_METHODS } from '../hints.ts'
import { entriesOf, isObject, listOf, mapValues } from './json.ts'
import type { Json } from './json.ts'
import type { SpecSource } from './read-file.ts'
import { child, pointerOf, problemAt, resolver } from './references.ts'
import type { Located } from './references.ts'

export interface NamedSchema {
  /** The name that the spec gives it. */
  name: string
  isComponent: boolean
  schema: Json | boolean
}

export interface Linked {
  paths: Json
  schemas: Map<string, NamedSchema>
  securitySchemes: Json
}

export const METHODS = ['get', 'head', 'post', 'put', 'patch', 'delete', 'options', 'query', 'trace']
const ONE_SCHEMA = ['items', 'additionalItems', 'additionalProperties', 'itemSchema', 'contentSchema']
const SCHEMA_LISTS = ['allOf', 'oneOf', 'anyOf', 'prefixItems', 'items']
const SCHEMA_MAPS = ['properties', 'patternProperties']
const IGNORED = /^(x-(?!nullable$)|\$defs$|definitions$)/
/** Bounds what copies of shared parameters and responses may add up to. */
const MAX_SCHEMAS = 3_000_000

const NUMERIC = /^(m(in|ax)(imum|Length|Items)|multipleOf|exclusiveM(in|ax)imum)$/

/** Some generators quote a keyword's number or flag. */
function unquoted(key: string, value: unknown, warn: () => void): unknown {
  if (typeof value !== 'string') return value
  if (
    /^(nullable|x-nullable|readOnly|writeOnly|additionalProperties|exclusive\w+)$/.test(key) &&
    /^(true|false)$/.test(value)
  )
    return value === 'true'
  if (!NUMERIC.test(key)) return value
  if (value.trim() && Number.isFinite(Number(value))) return Number(value)
  return void warn()
}

export function link(source: SpecSource, warnAbout: (subject: string) => Warn): Linked {
  const { first } = source
  const root: Located = { value: first.root, file: first, steps: [] }
  const components = root.value.swagger
    ? child(root, 'definitions')
    : child(child(root, 'components'), 'schemas')
  const follow = resolver(source, warnAbout)
  const schemas = new Map<string, NamedSchema>()
  const pending: [NamedSchema, Located][] = []
  let count = 0

  function register(at: Located, component?: string): string {
    const key = (at.file === first ? '' : source.keyOf(at.file)) + pointerOf(at)
    if (!schemas.has(key)) {
      const steps = at.steps.filter(
        (step) => !/^(components|schemas|definitions|\$defs|properties|paths|content|schema)$|\//.test(step),
      )
      const name = component ?? (steps.slice(-2).join(' ') || basename(at.file.name).replace(/\.\w+$/, ''))
      schemas.set(key, { name, isComponent: component !== undefined, schema: true })
      pending.push([schemas.get(key)!, at])
    }
    return key
  }

  function linkDiscriminator(at: Located): Json {
    const given = entriesOf(at.value.mapping)
    const mapping = given.flatMap(([value, target]) => {
      const isName = isObject(components.value) && Object.hasOwn(components.value, target)
      try {
        return [[value, register(isName ? child(components, target) : follow(target, at))]]
      } catch (error) {
        if (!(error instanceof InputProblem)) throw error
        warnAbout(`"${value}" at ${pointerOf(at)}`)(
          "a discriminator's mapping leads nowhere, so it does not narrow its union",
        )
        return []
      }
    })
    return { ...at.value, mapping: Object.fromEntries(mapping), isIncomplete: mapping.length < given.length }
  }

  /** The values of a media type's examples, or of a Swagger 2.0 response's. One that cannot be read is no error. */
  function examplesOf(at: Located): unknown[] {
    const named = entriesOf(at.value.examples).flatMap(([name, example]) => {
      if (root.value.swagger) return name.includes('json') ? [example] : []
      try {
        const { value } = inline(child(child(at, 'examples'), name), 'an example')
        return [value.dataValue ?? value.value]
      } catch {
        return []
      }
    })
    return [at.value.example, ...named].filter((example) => example !== undefined)
  }

  function linkSchema(at: Located): Json | boolean {
    if (++count > MAX_SCHEMAS) throw new InputProblem(`${first.name}: its references expand too far`)
    if (typeof at.value === 'boolean' || at.value == null) return at.value ?? true
    if (!isObject(at.value)) throw problemAt(at, 'a schema must be an object')
    const kept = Object.fromEntries(Object.entries(at.value).filter(([key]) => !IGNORED.test(key)))
    return mapValues(kept, (value, key) => {
      if (key === '$ref') return register(follow(value, at))
      if (typeof value !== 'object')
        return unquoted(key, value, () =>
          warnAbout(pointerOf(at))(`"${key}" is not a number, and is not checked`),
        )
      const here = child(at, key)
      if (Array.isArray(value))
        return SCHEMA_LISTS.includes(key) ? value.map((_, index) => linkSchema(child(here, index))) : value
      if (ONE_SCHEMA.includes(key)) return linkSchema(here)
      if (SCHEMA_MAPS.includes(key) && value)
        return mapValues(value, (_, name) => linkSchema(child(here, name)))
      if (key === 'discriminator' && isObject(value?.mapping)) return linkDiscriminator(here)
      return value
    })
  }

  /** Follows the references of something that is not a schema. */
  function inline(start: Located, what: string): Located {
    let at = start
    for (let hops = 0; at.value?.$ref !== undefined; hops++) {
      if (hops > 50) throw problemAt(start, 'the reference leads back to itself', start.value.$ref)
      at = follow(at.value.$ref, at)
    }
    if (!isObject(at.value)) throw problemAt(at, `${what} must be an object`)
    return at
  }

  /** A parameter, a request body, a response or a media type: whatever holds a `schema` or `content`. */
  function linkHolder(start: Located, what: string): Json {
    const at = inline(start, what)
    const { examples: _, example: __, headers: ___, ...holder } = at.value
    // As text, because the upgrader of Swagger 2.0 would take what they hold for parts of a spec.
    if (what !== 'a parameter') holder['x-example-list'] = JSON.stringify(examplesOf(at))
    if (what === 'a response' && at !== start)
      holder['x-shared'] = {
        key: source.keyOf(at.file) + pointerOf(at),
        name: at.steps.at(-1) ?? basename(at.file.name).replace(/\.\w+$/, ''),
      }
    for (const key of ['schema', 'itemSchema', 'items'])
      if (key in holder) holder[key] = linkSchema(child(at, key))
    if (holder['x-oai-itemSchema']) holder.itemSchema ??= linkSchema(child(at, 'x-oai-itemSchema'))
    if (isObject(holder.content)) {
      holder.content = mapValues(holder.content, (media, type) =>
        media ? linkHolder(child(child(at, 'content'), type), 'a media type') : {},
      )
    }
    return holder
  }

  function linkParameters(owner: Located): Json[] {
    return listOf(owner.value.parameters).map((_, index) => {
      const at = child(child(owner, 'parameters'), index)
      const parameter = linkHolder(at, 'a parameter')
      if (parameter.name == null || typeof parameter.in !== 'string')
        throw problemAt(at, 'a parameter needs "name" and "in"')
      return { ...parameter, name: `${parameter.name}` }
    })
  }

  function linkOperation(at: Located): Json {
    if (!isObject(at.value)) throw problemAt(at, 'an operation must be an object')
    const responses = entriesOf(at.value.responses)
      .filter(([status]) => !status.startsWith('x-'))
      .map(([status, response]) => [
        status,
        response ? linkHolder(child(child(at, 'responses'), status), 'a response') : {},
      ])
    return {
      ...at.value,
      parameters: linkParameters(at),
      requestBody: at.value.requestBody && linkHolder(child(at, 'requestBody'), 'a request body'),
      responses: Object.fromEntries(responses),
    }
  }

  function linkPath(start: Located): Json {
    // What stands beside a path's reference adds to it.
    const parts = start.value.$ref ? [inline(start, 'a path'), start] : [inline(start, 'a path')]
    const fields = parts.flatMap((at) =>
      Object.keys(at.value).flatMap((key) => {
        if (METHODS.includes(key)) return [[key, linkOperation(child(at, key))]]
        if (key === OTHER_METHODS && at.value[key]?.QUERY)
          return [['query', linkOperation(child(child(at, key), 'QUERY'))]]
        if (key === 'additionalOperations')
          warnAbout(start.steps.at(-1)!)('"additionalOperations" are not supported, so they have no class')
        return key === 'parameters'
          ? [[key, linkParameters(at)]]
          : key === 'servers'
            ? [[key, at.value.servers]]
            : []
      }),
    )
    return Object.fromEntries(fields)
  }

  for (const [name] of entriesOf(components.value)) register(child(components, name), name)
  // A component that only points at another file lends that file its name.
  for (const [name, schema] of entriesOf(components.value)) {
    if (!/^[^#]/.test(schema?.$ref ?? '') || Object.keys(schema).length > 1) continue
    const at = child(components, name)
    const known = schemas.size
    register(follow(schema.$ref, at), name)
    if (schemas.size > known) schemas.get(register(at))!.isComponent = false
  }

  if (root.value.paths != null && !isObject(root.value.paths))
    throw problemAt(child(root, 'paths'), '"paths" must be an object')
  const paths = entriesOf(root.value.paths)
    .filter(([path, item]) => !path.startsWith('x-') && item)
    .map(([path]) => [path, linkPath(child(child(root, 'paths'), path))])
  for (const [named, at] of pending) named.schema = linkSchema(at)
  const schemes = root.value.swagger
    ? child(root, 'securityDefinitions')
    : child(child(root, 'components'), 'securitySchemes')
  const securitySchemes = entriesOf(schemes.value)
    .filter(([, scheme]) => isObject(scheme))
    .map(([name]) => [name, inline(child(schemes, name), 'a security scheme').value])
  return { paths: Object.fromEntries(paths), schemas, securitySchemes: Object.fromEntries(securitySchemes) }
}
