import { join } from 'node:path'
import { InputProblem } from '../../testing/problem.ts'
import { generate } from '../openapi/generate.ts'
import type { Generated } from '../openapi/generate.ts'
import { staleFiles, writeOutput } from '../openapi/output.ts'
import type { Inputs } from '../openapi/read/inputs.ts'
import { isObject } from '../openapi/read/json.ts'
import type { SpecFile } from '../openapi/read/read-file.ts'
import { openSource } from '../openapi/read/source.ts'
import { counted } from './command.ts'
import { headersOf } from './import-config.ts'
import type { ImportConfig } from './import-config.ts'
import { libraryWarnings } from './installed-library.ts'

export interface Imported extends Generated {
  hasWritten: boolean
}

/** YAML that is cut before its first path is still YAML, and would leave an output with nothing in it. */
function refuseBareHead({ name, root }: SpecFile): void {
  if (!isObject(root) || !(root.openapi ?? root.swagger)) return
  if (['paths', 'webhooks', 'components', 'definitions'].every((key) => root[key] == null))
    throw new InputProblem(`${name}: it has no paths and no components, so it may be half saved`)
}

async function generated(config: ImportConfig, inputs?: Inputs): Promise<Generated> {
  const { schemas, names, name, dates, allowBlank, patch, tag = [] } = config
  const source = await openSource(config.spec, headersOf(config), inputs)
  if (patch) source.first.root = (await patch(source.first.root)) ?? source.first.root
  inputs?.signal?.throwIfAborted()
  if (inputs) refuseBareHead(source.first)
  return generate(source, {
    tags: [tag].flat(),
    schemas,
    names,
    name,
    dates,
    allowBlank,
    bigints: config.int64 === 'bigint',
    camelKeys: config.keys === 'camel',
  })
}

/** From the spec to the output on disk. Even if it fails, `inputs` has all that the result depends on. */
export async function importOnce(
  config: ImportConfig,
  warn: (warnings: string[]) => void,
  inputs?: Inputs,
): Promise<Imported> {
  const { out, check, schemas = 'typed' } = config
  const result = await generated(config, inputs)
  warn(result.warnings)
  try {
    if (check) {
      const stale = staleFiles(out, result.files)
      if (stale.length === 0) return { ...result, hasWritten: false }
      throw new InputProblem(`${out} is stale: ${stale.join(', ')}. Run the same command without --check.`)
    }
    const hasWritten = writeOutput(out, result.files)
    const converts = !!config.dates || config.int64 === 'bigint' || config.keys === 'camel'
    if (schemas !== 'typed') warn(libraryWarnings(schemas, out, converts))
    return { ...result, hasWritten }
  } finally {
    for (const name of Object.keys(result.files)) inputs?.addFile(join(out, name))
  }
}

export const wrote = (classCount: number, out: string): string =>
  `Wrote ${counted(classCount, 'request class', 'request classes')} to ${out}.`

export const upToDate = (out: string): string => `${out} is up to date.`
