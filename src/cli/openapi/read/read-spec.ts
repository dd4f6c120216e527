import { upgradeFromTwoToThree } from '@scalar/openapi-upgrader/2.0-to-3.0'
import { InputProblem } from '../../../testing/problem.ts'
import type { Warn } from '../../../testing/problem.ts'
import { entriesOf, isObject, listOf } from './json.ts'
import type { Json } from './json.ts'
import { link, METHODS } from './link.ts'
import type { Linked } from './link.ts'
import type { SpecSource } from './read-file.ts'

/** One operation, in the terms of OpenAPI 3, with what it inherits from its path. */
export interface Operation {
  method: string
  path: string
  /** Names it in messages. */
  label: string
  spec: Json
  parameters: Json[]
  servers: unknown
}

export interface Spec extends Pick<Linked, 'schemas' | 'securitySchemes'> {
  operations: Operation[]
  servers: unknown
  webhooks: string[]
}

function upgrade(
  { host, basePath, schemes, consumes, produces }: Json,
  paths: Json,
  url: URL | undefined,
): Json {
  const holders = Object.values(paths).flatMap((item) => [item, ...METHODS.map((method) => item[method])])
  for (const parameter of holders.flatMap((holder) => listOf(holder?.parameters))) {
    // The upgrader forgets that a form's arrays are comma-separated by default, and drops `tsv` without a word.
    if (parameter.type === 'array') parameter.collectionFormat ??= 'csv'
    if (parameter.collectionFormat === 'tsv') parameter.style = 'tsv'
  }
  // By default, both are those that served the spec.
  const offered = listOf(schemes).length > 0 ? schemes : [url?.protocol.slice(0, -1)]
  const isHttpOnly = offered.includes('http') && !offered.includes('https')
  return upgradeFromTwoToThree({
    swagger: '2.0',
    host: host ?? url?.host,
    basePath,
    schemes: [isHttpOnly ? 'http' : 'https'],
    consumes,
    produces,
    paths,
  })
}

function operationsOf(paths: Json): Operation[] {
  return entriesOf(paths).flatMap(([path, item]) =>
    entriesOf(item)
      .filter(([key]) => METHODS.includes(key))
      .map(([key, spec]) => {
        const method = key.toUpperCase()
        const all = [...listOf(item.parameters), ...listOf(spec.parameters)]
        const byName = new Map(
          all.map((one) => [`${one.in} ${one.in === 'header' ? one.name.toLowerCase() : one.name}`, one]),
        )
        const label = `${method} ${path}${spec.operationId ? ` (${spec.operationId})` : ''}`
        const servers = [spec.servers, item.servers].find((list) => listOf(list).length > 0)
        return { method, path, label, spec, parameters: [...byName.values()], servers }
      }),
  )
}

export function readSpec(source: SpecSource, warnAbout: (subject: string) => Warn): Spec {
  const file = source.first
  const { name } = file
  if (file.warning) warnAbout(name)(file.warning)
  const root = isObject(file.root) ? file.root : {}
  // YAML reads an unquoted 2.0 as a number.
  const isSwagger = /^2(\.0)?$/.test(`${root.swagger}`)
  if (!isSwagger && !/^3(\.[012](\.|$)|$)/.test(`${root.openapi}`)) {
    const found = root.openapi ?? root.swagger
    throw new InputProblem(
      `${name}: not OpenAPI 3.0 to 3.2, or Swagger 2.0: ${found ? `its version is ${found}` : 'it has no "openapi" or "swagger" field'}`,
    )
  }

  const { paths, schemas, securitySchemes } = link(source, warnAbout)
  const current = isSwagger ? upgrade(root, paths, source.url) : { paths, servers: root.servers }
  return {
    operations: operationsOf(current.paths),
    servers: current.servers,
    schemas,
    securitySchemes,
    webhooks: entriesOf(root.webhooks).map(([hook]) => hook),
  }
}
