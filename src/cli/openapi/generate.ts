import { InputProblem } from '../../testing/problem.ts'
import { gatherWarnings } from '../warnings.ts'
import { arrange } from './model/arrange.ts'
import { conversions } from './model/conversions.ts'
import type { ConversionFlags } from './model/conversions.ts'
import { declarations } from './model/declarations.ts'
import { endpointOf } from './model/endpoint.ts'
import { withCamelParams } from './model/keys.ts'
import { nameOperations, namer } from './model/names.ts'
import type { Naming } from './model/names.ts'
import { schemesOf } from './model/security.ts'
import { groupServers } from './model/servers.ts'
import { listsProto } from './print/library.ts'
import { EXACT_JSON_FILE } from './print/json-file.ts'
import { indexFile } from './print/index-file.ts'
import { requestsFile } from './print/requests-file.ts'
import { schemasFile, typesFile } from './print/schemas-file.ts'
import { allowingDeprecated } from './print/text.ts'
import { valibot } from './print/valibot.ts'
import { zod } from './print/zod.ts'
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

const LIBRARIES = { typed: undefined, zod, valibot }

export interface GenerateOptions extends Naming, ConversionFlags {
  tags?: string[] | undefined
  schemas?: keyof typeof LIBRARIES | undefined
}

/** From a spec, or the path of one, to the text of the output: read, model, print. */
export function generate(given: SpecSource | string, options: GenerateOptions = {}): Generated {
  const { tags = [] } = options
  const source = typeof given === 'string' ? localSource(given) : given
  const { warnAbout, lines } = gatherWarnings()
  const spec = readSpec(source, warnAbout)
  const servers = groupServers(spec, source.url, warnAbout('servers'))
  const hosts = { url: source.url, group: servers[0] }

  // Classes choose their names first, and then schemas.
  const claim = namer()
  const names = nameOperations(spec.operations, claim, options)
  const schemas = declarations(spec.schemas, claim)
  const endpoints = select(spec.operations, tags).flatMap((one) => {
    const { name, wanted } = names.get(one)!
    const warn = warnAbout(one.label)
    // A new operation can do this to an old one, whose class an app already imports.
    if (name !== wanted)
      warn(
        `something else also wants the name ${wanted}, so its class is ${name}. To choose a name, use name() in a config`,
      )
    const endpoint = endpointOf(one, name, schemas, hosts, warn)
    return endpoint && options.camelKeys ? withCamelParams(endpoint) : (endpoint ?? [])
  })
  if (tags.length === 0) {
    schemas.declareComponents(warnAbout('a schema that no operation uses'))
    for (const hook of spec.webhooks) warnAbout(`webhook ${hook}`)('the server sends it, so it has no class')
  }

  const converted = conversions(options)
  const library = LIBRARIES[options.schemas ?? 'typed']?.(converted)
  const requests = requestsFile(endpoints, schemas, library, converted)
  schemas.nameShared()
  if (library) arrange(schemas, converted, library.needsObjects, warnAbout)
  for (const { name } of library ? schemas.all.filter(({ shape }) => listsProto(shape)) : [])
    warnAbout(name)('the property "__proto__" is left out of each value, since no schema library can keep it')
  const files = {
    'schemas.ts': library ? schemasFile(schemas.all, library, converted) : typesFile(schemas.all),
    'requests.ts': requests,
    'index.ts': indexFile(
      endpoints.map(({ name }) => name),
      servers,
      schemesOf(spec.securitySchemes, warnAbout),
      library?.examples.isEmpty() === false,
    ),
    ...(options.bigints && { 'json.ts': EXACT_JSON_FILE }),
  }
  return { files: allowingDeprecated(files), classCount: endpoints.length, warnings: lines() }
}
