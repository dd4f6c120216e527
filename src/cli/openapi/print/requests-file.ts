import type { QueryStyleOptions } from '../../../core/values/query-style.ts'
import type { Conversions } from '../model/conversions.ts'
import type { Declarations } from '../model/declarations.ts'
import type { Endpoint } from '../model/endpoint.ts'
import { camelCase, namer, pascalCase } from '../model/names.ts'
import type { Payload } from '../model/payloads.ts'
import { behind, childrenOf, referencesIn } from '../model/shape.ts'
import type { Shape } from '../model/shape.ts'
import type { Library } from './library.ts'
import { indent, key, list, literal } from '../../../testing/source-text.ts'
import { comment, importLine, jsonValue, PURE } from './text.ts'
import { printType } from './types.ts'

const DEFAULT_TYPES: Record<string, string | undefined> = {
  json: 'application/json',
  ndjson: 'application/x-ndjson',
}

type SchemaUse = Pick<Payload, 'isOptional' | 'examples' | 'shared'> & { staysInline?: boolean }

const hasFields = (shape: Shape): boolean =>
  (shape.kind === 'object' && shape.fields.length > 0) || childrenOf(shape).some(hasFields)

/** An object of the options that are set, if any is. */
function optionsOf(...options: (string | false | undefined)[]): string | undefined {
  const set = options.filter((option) => typeof option === 'string')
  return set.length > 0 ? `{ ${set.join(', ')} }` : undefined
}

/** The classes. A shape that needs a name is added to `schemas`. With no `library`, they have types alone. */
export function requestsFile(
  endpoints: Endpoint[],
  schemas: Declarations,
  library: Library | undefined,
  conversions: Conversions,
): string {
  const fromJson = new Set<string>()
  const fromPackage = new Set(endpoints.length > 0 ? ['ApiRequest'] : [])
  const fromSchemas = new Set<string>()
  const ownHelpers = new Set<string>()
  // `methods(api)` would be taken for a promise if it had a `then`.
  const claimOperation = namer(['then'])

  /** esbuild drops an unused class only if every call in it is marked as pure. */
  function call(name: string, args: (string | undefined)[] = [], typeArgument = ''): string {
    fromPackage.add(name)
    return `${PURE} ${name}${typeArgument}(${args.filter(Boolean).join(', ')})`
  }

  function named(given: Shape, name: string, { staysInline, shared }: SchemaUse): Shape {
    const needsName = given.kind !== 'reference' && (!!library || (!staysInline && hasFields(given)))
    const shape = !needsName
      ? given
      : shared
        ? schemas.declareShared(name, given, shared)
        : schemas.declare(name, given)
    for (const used of referencesIn(shape)) fromSchemas.add(used.name)
    return shape
  }

  function schemaFor(shape: Shape, { isOptional = false, examples }: SchemaUse): string {
    if (!library) return call('typed', [], `<${printType(shape)}${isOptional ? ' | undefined' : ''}>`)
    const name = printType(shape)
    const used = isOptional ? library.optional(name) : library.examples.described(name, examples, name)
    const schema = used === name ? name : `${PURE} ${used}`
    if (used !== name && !isOptional) fromSchemas.add('described')
    if (!conversions.reaches(shape)) return schema
    fromPackage.add('encoded')
    const onlyRenames = !conversions.reaches(shape, (conversion) => conversion !== 'keys')
    return `${PURE} ${library.encoded(schema, onlyRenames)}`
  }

  const schemaOf = (shape: Shape, name: string, use: SchemaUse): string =>
    schemaFor(named(shape, name, use), use)

  /** On the class and not the group, so that it also holds in a group of the user's own. */
  function exactJson(payloads: (Payload | undefined)[]): string[] {
    const shapes = payloads.flatMap((payload) => [
      payload?.shape,
      ...(payload?.events ?? []).map(([, data]) => data),
    ])
    if (!shapes.some((shape) => shape && conversions.reaches(shape, (conversion) => conversion === 'bigint')))
      return []
    return [...fromJson.add('parseJson').add('stringifyJson')]
  }

  function styleOf({ keys, allowReserved, ...general }: QueryStyleOptions): string {
    // The compiler widens a value under a key that every object has, such as `constructor`.
    const entries = (styles: object): string[] =>
      Object.entries(styles).map(
        ([name, style]) => `${key(name)}: ${literal(style)}${name in {} ? ' as const' : ''}`,
      )
    return call('queryStyle', [
      `{ ${[...entries(general), ...(keys ? [`keys: ${list('{', entries(keys))}`] : []), ...(allowReserved ? [`allowReserved: ${jsonValue(allowReserved)}`] : [])].join(', ')} }`,
    ])
  }

  function noContent(): string {
    ownHelpers.add(
      `// The spec describes no reply. Whatever comes is read by its type, and mocks send nothing.\nconst noContent = ${PURE} Object.assign(${call('auto')}, { '~empty': true } as unknown)\n`,
    )
    return 'noContent'
  }

  function autoOf(payload: Payload, name: string): string {
    const { others = [], accept } = payload
    const shape = payload.shape && named(payload.shape, name, payload)
    const type = [
      ...new Set([
        ...(shape ? [printType(shape)] : []),
        ...others.filter((other) => !shape || other !== behind(shape).kind),
      ]),
    ].join(' | ')
    const options = optionsOf(
      accept && `accept: ${literal(accept)}`,
      library && shape && `json: ${schemaFor(shape, payload)}`,
    )
    return call('auto', [options], type && `<${type}>`)
  }

  function payloadOf(payload: Payload, name: string): string {
    const { format, shape, contentType, style, parts = {}, events, envelope, until, orText } = payload
    const ending = until !== undefined && `until: ${literal(until)}`
    if (payload.isEmpty) return noContent()
    if (format === 'auto') return autoOf(payload, name)
    if (events) {
      const entries = events.map(
        ([event, data]) =>
          `${key(event)}: ${data ? schemaOf(data, name + pascalCase(event), {}) : call('text')}`,
      )
      return call('sse', [call('byEvent', [list('{', entries)]), optionsOf(ending)])
    }
    const schema = shape ? schemaOf(shape, name, payload) : format === 'sse' ? call('text') : undefined
    if (Object.keys(parts).length > 0) return call(format, [schema, `${jsonValue(parts)} as const`])
    if (envelope !== undefined) return call('envelope', [literal(envelope), schema])
    const isUsual = !contentType || contentType === DEFAULT_TYPES[format]
    if (format === 'json' && isUsual && !orText) return schema!
    return call(format, [
      schema,
      optionsOf(
        style && `serialize: ${styleOf(style)}`,
        !isUsual && `contentType: ${literal(contentType)}`,
        orText && 'orText: true',
        ending,
      ),
    ])
  }

  function classOf({
    name,
    method,
    path,
    notes,
    headers,
    usualHeaders,
    params,
    query,
    style,
    baseUrl,
    body,
    replies,
    status,
    errors,
  }: Endpoint): string {
    const byStatus = (entries: Endpoint['replies'], word: string) =>
      list(
        '{',
        entries.map(
          ([status, payload]) =>
            `${key(status)}: ${payload ? payloadOf(payload, name + word + status.replace('default', '')) : 'undefined'}`,
        ),
      )
    const settings = [
      baseUrl && `baseUrl: ${literal(baseUrl)}`,
      style && `serializeQuery: ${styleOf(style)}`,
      usualHeaders.length > 0 && `headers: ${jsonValue(Object.fromEntries(usualHeaders))}`,
      ...exactJson([body, ...[...replies, ...errors].map(([, payload]) => payload)]),
    ].filter(Boolean) as string[]

    const statics = {
      method: literal(method),
      path: literal(path),
      operation: literal(claimOperation(camelCase(name), 'Request')),
      headers:
        headers.length > 0 &&
        `${list(
          '{',
          headers.map(([header, template]) => `${key(header)}: ${literal(template)}`),
        )} as const`,
      params:
        params.length > 0 &&
        schemaOf({ kind: 'object', fields: params }, `${name}Params`, { staysInline: true }),
      query: query && schemaOf(query, `${name}Query`, { staysInline: true }),
      body: body && payloadOf(body, `${name}Body`),
      response:
        replies.length > 1
          ? call('byStatus', [byStatus(replies, 'Reply')])
          : replies[0]?.[1] && payloadOf(replies[0][1], `${name}Reply`),
      "'~status'": status,
      errors: errors.length > 0 && byStatus(errors, 'Error'),
      settings: settings.length > 0 && list('{', settings),
    }
    const lines = Object.entries(statics).flatMap(([field, value]) =>
      value ? [`static readonly ${field} = ${value}`] : [],
    )
    return `${comment(notes)}export class ${name} extends ApiRequest<typeof ${name}> {\n${indent(lines.join('\n'))}\n}\n`
  }

  const classes = endpoints.map(classOf)
  const [libraryImport = '', ...helpers] = library?.requestsHead() ?? []
  const imports =
    importLine(fromPackage, 'request-group') +
    libraryImport +
    importLine(fromJson, './json.js') +
    importLine(fromSchemas, './schemas.js', library ? 'import' : 'import type')
  return classes.length > 0 ? [imports, ...helpers, ...ownHelpers, ...classes].join('\n') : 'export {}\n'
}
