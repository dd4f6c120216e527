import { InputProblem } from '../../testing/problem.ts'
import { gatherWarnings } from '../warnings.ts'
import { conversions } from './model/conversions.ts'
import type { ConversionFlags } from './model/conversions.ts'
import { declarations } from './model/declarations.ts'
import { endpointOf } from './model/endpoint.ts'
import { nameOperations, namer } from './model/names.ts'
import type { Naming } from './model/names.ts'
import { schemesOf } from './model/security.ts'
import { groupServers } from './model/servers.ts'
import { EXACT_JSON_FILE } from './print/helpers.ts'
import { indexFile } from './print/index-file.ts'
import { requestsFile } from './print/requests-file.ts'
import { typesFile, zodFile } from './print/schemas-file.ts'
import { allowingDeprecated } from './print/text.ts'
import { listOf } from './read/json.ts'
import type { SpecSource } from './read/read-file.ts'
import { readSpec } from './read/read-spec.ts'
import type { Operation } from './read/read-spec.ts'
import { localSource } from './read/source.ts'

export interface Generated {
  /** By name. No name comes from the spec. */
  files: Record<string, string>
  classCount: number
  warnings: string[]
}

function select(operations: Operation[], tags: string[]): Operation[] {
  const tagsOf = ({ spec }: Operation): string[] => listOf(spec.tags).map(String)
  const known = new Set(operations.flatMap(tagsOf))
  const unknown = tags.find((tag) => !known.has(tag))
  if (unknown !== undefined)
    throw new InputProblem(
      `no operation has the tag "${unknown}". The tags are: ${[...known].join(', ') || 'none'}`,
    )
  return tags.length > 0
    ? operations.filter((one) => tagsOf(one).some((tag) => tags.includes(tag)))
    : operations
}

export interface GenerateOptions extends Naming, ConversionFlags {
  tags?: string[] | undefined
  isZod?: boolean
}

/** From a spec, or the path of one, to the text of the output: read, model, print. */
export function generate(given: SpecSource | string, options: GenerateOptions = {}): Generated {
  const { tags = [], isZod = false } = options
  const source = typeof given === 'string' ? localSource(given) : given
  const { warnAbout, lines } = gatherWarnings()
  const spec = readSpec(source, warnAbout)
  const servers = groupServers(spec, source.url, warnAbout('servers'))
  const hosts = { url: source.url, group: servers[0] }

  // Classes choose their names first, and then schemas.
  const claim = namer()
  const names = nameOperations(spec.operations, claim, options)
  const schemas = declarations(spec.schemas, claim)
  const endpoints = select(spec.operations, tags).flatMap(
    (one) => endpointOf(one, names.get(one)!, schemas, hosts, warnAbout(one.label)) ?? [],
  )
  if (tags.length === 0) {
    schemas.declareComponents(warnAbout('a schema that no operation uses'))
    for (const hook of spec.webhooks) warnAbout(`webhook ${hook}`)('the server sends it, so it has no class')
  }

  const converted = conversions(options)
  const requests = requestsFile(endpoints, schemas, isZod, converted)
  schemas.nameShared()
  const files = {
    'schemas.ts': isZod ? zodFile(schemas.all, converted) : typesFile(schemas.all),
    'requests.ts': requests,
    'index.ts': indexFile(
      endpoints.map(({ name }) => name),
      servers,
      schemesOf(spec.securitySchemes, warnAbout),
    ),
    ...(options.bigints && { 'json.ts': EXACT_JSON_FILE }),
  }
  return { files: allowingDeprecated(files), classCount: endpoints.length, warnings: lines() }
}
