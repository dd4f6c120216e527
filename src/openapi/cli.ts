#!/usr/bin/env node
import { parseArgs } from 'node:util'
import { generate } from './generate.ts'
import { staleFiles, writeOutput } from './output.ts'
import { printable } from './print/text.ts'
import { ImportProblem } from './problem.ts'

const HELP = `Usage: request-group import SPEC --out DIR [options]

Writes request classes for a local OpenAPI 3.0 or 3.1 or Swagger 2.0 file, in JSON or YAML.

  --out DIR        Where index.ts, requests.ts and schemas.ts go
  --schemas KIND   "typed" for types alone (the default), or "zod" to validate at run time
  --tag NAME       Only the operations with this tag. Repeat it for several.
  --check          Write nothing, and exit with 1 if the output is stale
  -h, --help       Show this text

Exit status: 0 on success, 1 for bad input or stale output, 2 for a wrong command line.`

class UsageProblem extends Error {}

function readArguments() {
  try {
    return parseArgs({
      allowPositionals: true,
      options: {
        out: { type: 'string' },
        schemas: { type: 'string', default: 'typed' },
        tag: { type: 'string', multiple: true },
        check: { type: 'boolean' },
        help: { type: 'boolean', short: 'h' },
      },
    })
  } catch (error) {
    throw new UsageProblem((error as Error).message.split('. ')[0])
  }
}

function main(): void {
  const { values, positionals } = readArguments()
  const [command, spec, extra] = positionals
  const { out, schemas, tag: tags, check, help } = values
  if (help) return console.log(HELP)
  if (command !== 'import')
    throw new UsageProblem(command ? `unknown command "${command}"` : 'no command given')
  if (!spec || extra) throw new UsageProblem('give exactly one SPEC')
  if (!out) throw new UsageProblem('--out is missing')
  if (schemas !== 'typed' && schemas !== 'zod') throw new UsageProblem('--schemas must be "typed" or "zod"')

  const { files, classCount, warnings } = generate(spec, { tags, isZod: schemas === 'zod' })
  for (const warning of warnings) console.error(`warning: ${printable(warning)}`)
  if (!check) {
    writeOutput(out, files)
    return console.log(`Wrote ${classCount} request ${classCount === 1 ? 'class' : 'classes'} to ${out}.`)
  }
  const stale = staleFiles(out, files)
  if (stale.length > 0)
    throw new ImportProblem(`${out} is stale: ${stale.join(', ')}. Run the same command without --check.`)
  console.log(`${out} is up to date.`)
}

try {
  main()
} catch (error: any) {
  const isTooDeep = error instanceof RangeError && error.message.includes('call stack')
  if (!(error instanceof ImportProblem || error instanceof UsageProblem || error.syscall || isTooDeep))
    throw error
  console.error(
    `error: ${isTooDeep ? 'the spec is nested too deeply, or its references go round in a circle' : printable(error.message)}`,
  )
  if (error instanceof UsageProblem) console.error(`\n${HELP}`)
  process.exitCode = error instanceof UsageProblem ? 2 : 1
}
