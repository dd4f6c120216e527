import { InputProblem } from '../../testing/problem.ts'
import { generate } from '../openapi/generate.ts'
import type { Generated } from '../openapi/generate.ts'
import { staleFiles, writeOutput } from '../openapi/output.ts'
import { openSource } from '../openapi/read/source.ts'
import { counted, printWarnings } from './command.ts'
import { headersOf } from './import-config.ts'
import type { ImportConfig } from './import-config.ts'
import { libraryWarnings } from './installed-library.ts'

async function generated(config: ImportConfig): Promise<Generated> {
  const { schemas, names, name, dates, allowBlank, patch, tag = [] } = config
  const source = await openSource(config.spec, headersOf(config))
  if (patch) source.first.root = (await patch(source.first.root)) ?? source.first.root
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

/** From the spec to the output on disk. It gives a line that says what was done. */
export async function importOnce(config: ImportConfig): Promise<string> {
  const { out, schemas = 'typed' } = config
  const { files, classCount, warnings } = await generated(config)
  printWarnings(warnings)
  if (!config.check) {
    writeOutput(out, files)
    if (schemas !== 'typed') printWarnings(libraryWarnings(schemas, out))
    return `Wrote ${counted(classCount, 'request class', 'request classes')} to ${out}.`
  }
  const stale = staleFiles(out, files)
  if (stale.length > 0)
    throw new InputProblem(`${out} is stale: ${stale.join(', ')}. Run the same command without --check.`)
  return `${out} is up to date.`
}
