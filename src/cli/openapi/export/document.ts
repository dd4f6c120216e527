// From a group to an OpenAPI 3.1 document.
import { mergeSettings } from '../../../core/call/settings.ts'
import { senderOf } from '../../../core/client/client.ts'
import type { Warn } from '../../../testing/problem.ts'
import type { Client, RequestClass, Settings } from '../../../core/request/contract.ts'
import { identityOf } from '../../../core/request/identity.ts'
import { PLACEHOLDER, placeholdersIn } from '../../../core/request/template.ts'
import { splitQuery } from '../../../core/split-query.ts'
import { gatherWarnings } from '../../warnings.ts'
import { OTHER_METHODS } from '../hints.ts'
import { namer, pascalCase } from '../model/names.ts'
import type { Json } from '../read/json.ts'
import { components, toJson } from './components.ts'
import { operationOf } from './operation.ts'

function serversOf(baseUrl: Settings['baseUrl'], warn: Warn): Json[] | undefined {
  if (typeof baseUrl === 'function') return void warn('the baseUrl is a resolver, so no server is listed')
  if (!baseUrl) return undefined
  const [url, query] = splitQuery(`${baseUrl}`)
  if (query) warn('a server cannot have a query, so that of the baseUrl is left out')
  return [{ url: url.replace(/(?<=.)\/$/, '') }]
}

/** `schemaNames` has the names under which the user's modules export their schemas. */
export async function documentOf(
  api: Client,
  title: string,
  schemaNames: Map<unknown, string>,
): Promise<{ document: Json; warnings: string[] }> {
  const { warnAbout, lines } = gatherWarnings()
  const group = senderOf(api).settings
  const shared = components(schemaNames)
  const claim = namer([])
  const paths: Json = {}
  /** A spec may not have two paths that differ only in the names of their placeholders. */
  const spellings = new Map<string, string>()

  for (const member of api.requests as RequestClass[]) {
    const { method } = member
    const own = (member as unknown as Function).name
    const name = claim(own || pascalCase(member.operation ?? `${method.toLowerCase()} ${member.path}`))
    const warn = warnAbout(own || identityOf(member))
    const written = splitQuery(member.path)[0]
      .replace(/^\/?/, '/')
      .replace(PLACEHOLDER, (_, __, slot) => (slot ? `{${slot}}` : '%7B'))
    for (const slot of placeholdersIn(splitQuery(member.path)[0]))
      if (slot.isOptional)
        warn(`a spec cannot make a part of a path optional, so {${slot.name}?} is required there`)
    const route = written.replace(PLACEHOLDER, '{}')
    if (!spellings.has(route)) spellings.set(route, written)
    let path = spellings.get(route)!

    const settings = mergeSettings(group, member.settings)
    const pathNames = placeholdersIn(path).map((slot) => slot.name)
    const operation = await operationOf(member, settings, pathNames, { components: shared, name, warn })
    operation.servers = serversOf(member.settings?.baseUrl, warn)
    const [holder, key] =
      method === 'QUERY'
        ? [(item: Json) => (item[OTHER_METHODS] ??= {}), method]
        : [(item: Json) => item, method.toLowerCase()]
    if (method === 'QUERY') warn(`OpenAPI 3.1 has no QUERY, so it is under ${OTHER_METHODS}`)
    if (holder((paths[path] ??= {}))[key]) {
      warn("another class has its method and path, so its own path ends in '#' and its name")
      path += `#${name}`
    }
    holder((paths[path] ??= {}))[key] = operation
  }

  const names = Object.keys(shared.schemas).toSorted()
  const document = {
    openapi: '3.1.0',
    info: { title: group.id ?? title, version: '1' },
    servers: serversOf(group.baseUrl, warnAbout('the group')),
    paths,
    components:
      names.length > 0
        ? { schemas: Object.fromEntries(names.map((name) => [name, shared.schemas[name]])) }
        : undefined,
  }
  return { document: JSON.parse(toJson(document)), warnings: lines() }
}
