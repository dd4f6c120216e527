import { declarations } from './model/declarations.ts'
import { endpointOf, serverUrls } from './model/endpoint.ts'
import { nameOperations, namer } from './model/names.ts'
import { indexFile } from './print/index-file.ts'
import { requestsFile } from './print/requests-file.ts'
import { typesFile, zodFile } from './print/schemas-file.ts'
import { ImportProblem } from './problem.ts'
import { listOf } from './read/json.ts'
import { readSpec } from './read/read-spec.ts'
import type { Operation } from './read/read-spec.ts'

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
    throw new ImportProblem(
      `no operation has the tag "${unknown}". The tags are: ${[...known].join(', ') || 'none'}`,
    )
  return tags.length > 0
    ? operations.filter((one) => tagsOf(one).some((tag) => tags.includes(tag)))
    : operations
}

/** From a spec's file to the text of the output: read, model, print. */
export function generate(
  specFile: string,
  { tags = [], isZod = false }: { tags?: string[] | undefined; isZod?: boolean } = {},
): Generated {
  const spec = readSpec(specFile)
  const warnings = new Set<string>()
  const warnAbout = (subject: string) => (message: string) => void warnings.add(`${subject}: ${message}`)

  // Classes choose their names first, and then schemas.
  const claim = namer()
  const names = nameOperations(spec.operations, claim)
  const schemas = declarations(spec.schemas, claim)
  const endpoints = select(spec.operations, tags).flatMap(
    (one) => endpointOf(one, names.get(one)!, schemas, warnAbout(one.label)) ?? [],
  )
  if (tags.length === 0) {
    schemas.declareComponents(warnAbout('a schema that no operation uses'))
    for (const hook of spec.webhooks) warnAbout(`webhook ${hook}`)('the server sends it, so it has no class')
  }

  const requests = requestsFile(endpoints, schemas, isZod)
  const index = indexFile(
    endpoints.map(({ name }) => name),
    serverUrls(spec.servers, warnAbout('servers')),
  )
  const files = {
    'schemas.ts': (isZod ? zodFile : typesFile)(schemas.all),
    'requests.ts': requests,
    'index.ts': index,
  }
  return { files, classCount: endpoints.length, warnings: [...warnings] }
}
