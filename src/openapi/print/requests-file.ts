import type { Declarations } from '../model/declarations.ts'
import type { Endpoint } from '../model/endpoint.ts'
import { camelCase, namer } from '../model/names.ts'
import type { Styles } from '../model/parameters.ts'
import type { Payload } from '../model/payloads.ts'
import { childrenOf } from '../model/shape.ts'
import type { Field, Shape } from '../model/shape.ts'
import { referencesIn } from './schemas-file.ts'
import { comment, importLine, indent, key, list, literal, PURE } from './text.ts'
import { printType } from './types.ts'

const DEFAULT_TYPES: Record<string, string | undefined> = {
  json: 'application/json',
  ndjson: 'application/x-ndjson',
}

const hasFields = (shape: Shape): boolean =>
  (shape.kind === 'object' && shape.fields.length > 0) || childrenOf(shape).some(hasFields)

/** The classes. A shape that needs a name is added to `schemas`. */
export function requestsFile(endpoints: Endpoint[], schemas: Declarations, isZod: boolean): string {
  const fromPackage = new Set(endpoints.length > 0 ? ['ApiRequest'] : [])
  const fromSchemas = new Set<string>()
  // `methods(api)` would be taken for a promise if it had a `then`.
  const claimOperation = namer(['then'])

  /** esbuild drops an unused class only if every call in it is marked as pure. */
  function call(name: string, args: (string | undefined)[] = [], typeArgument = ''): string {
    fromPackage.add(name)
    return `${PURE} ${name}${typeArgument}(${args.filter(Boolean).join(', ')})`
  }

  function schemaOf(given: Shape, name: string, { isOptional = false, staysInline = false } = {}): string {
    const needsName = given.kind !== 'reference' && (isZod || (!staysInline && hasFields(given)))
    const shape = needsName ? schemas.declare(name, given) : given
    for (const used of referencesIn(shape)) fromSchemas.add(used.name)
    if (isZod) return isOptional ? `${PURE} ${printType(shape)}.optional()` : printType(shape)
    return call('typed', [], `<${printType(shape)}${isOptional ? ' | undefined' : ''}>`)
  }

  function styleOf(styles: Styles): string {
    // The compiler widens a value under a key that every object has, such as `constructor`.
    return call('queryStyle', [
      `{ keys: ${list(
        '{',
        styles.map(([name, style]) => `${key(name)}: '${style}'${name in {} ? ' as const' : ''}`),
      )} }`,
    ])
  }

  function payloadOf({ format, shape, contentType, styles = [], isOptional }: Payload, name: string): string {
    const schema = shape ? schemaOf(shape, name, { isOptional }) : format === 'sse' ? call('text') : undefined
    const isUsual = !contentType || contentType === DEFAULT_TYPES[format]
    if (format === 'json' && isUsual) return schema!
    const options =
      styles.length > 0
        ? `{ serialize: ${styleOf(styles)} }`
        : isUsual
          ? undefined
          : `{ contentType: ${literal(contentType)} }`
    return call(format, [schema, options])
  }

  function classOf({
    name,
    method,
    path,
    notes,
    headers,
    params,
    query,
    styles,
    baseUrl,
    body,
    replies,
    errors,
  }: Endpoint): string {
    const fieldsOf = (fields: Field[], suffix: string) =>
      fields.length > 0 && schemaOf({ kind: 'object', fields }, name + suffix, { staysInline: true })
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
      styles.length > 0 && `serializeQuery: ${styleOf(styles)}`,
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
      params: fieldsOf(params, 'Params'),
      query: fieldsOf(query, 'Query'),
      body: body && payloadOf(body, `${name}Body`),
      response:
        replies.length > 1
          ? call('byStatus', [byStatus(replies, 'Reply')])
          : replies[0]?.[1] && payloadOf(replies[0][1], `${name}Reply`),
      errors: errors.length > 0 && byStatus(errors, 'Error'),
      settings: settings.length > 0 && list('{', settings),
    }
    const lines = Object.entries(statics).flatMap(([field, value]) =>
      value ? [`static readonly ${field} = ${value}`] : [],
    )
    return `${comment(notes)}export class ${name} extends ApiRequest<typeof ${name}> {\n${indent(lines.join('\n'))}\n}\n`
  }

  const classes = endpoints.map(classOf)
  const imports =
    importLine(fromPackage, 'request-group') +
    importLine(fromSchemas, './schemas.js', isZod ? 'import' : 'import type')
  return classes.length > 0 ? [imports, ...classes].join('\n') : 'export {}\n'
}
