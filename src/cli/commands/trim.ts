import { existsSync, readFileSync } from 'node:fs'
import { maskAll } from '../../testing/har/mask-all.ts'
import { writeHar } from '../../testing/har/write-har.ts'
import { InputProblem } from '../../testing/problem.ts'
import { gatherWarnings } from '../warnings.ts'
import { counted, print, printWarnings, readArguments, required } from './command.ts'
import type { Command } from './command.ts'
import { HAR_FLAGS, HAR_HELP, httpUrl, readTraffic } from './har-file.ts'
import { EXPORT_HELP, loadGroup } from './load-group.ts'
import { replaceFile } from './write-file.ts'

const HELP = `Usage: request-group trim MODULE --har FILE --out FILE [options]

Keeps only this API's calls of a recording, with credentials masked, as a HAR file fit to commit.

${HAR_HELP}
  --out FILE       Where the result goes
${EXPORT_HELP}`

async function run(args: string[]): Promise<void> {
  const { subject, flags } = readArguments(args, { ...HAR_FLAGS, out: { type: 'string' } })
  const [module, har, out] = [
    required(subject, 'MODULE'),
    required(flags.har, '--har'),
    required(flags.out, '--out'),
  ]
  const baseUrl = flags['base-url'] === undefined ? undefined : httpUrl(flags['base-url'], '--base-url')
  if (existsSync(out) && !/\.har(\.json)?$/i.test(out) && !/^\W*log\W|^\s*$/.test(readFileSync(out, 'utf8')))
    throw new InputProblem(`${out} is no HAR file, so it was not replaced. Choose another --out.`)
  const { api } = await loadGroup(module, flags.export)
  const { calls, entryCount } = readTraffic(api, har, baseUrl)

  const { warnAbout, lines } = gatherWarnings()
  replaceFile(out, writeHar(await maskAll(calls, warnAbout)))
  printWarnings(lines())
  print(
    `Wrote ${counted(calls.length, 'call')} to ${out}, from ${counted(entryCount, 'entry', 'entries')}. Personal data is not masked, so read it before you commit it.`,
  )
}

export const trimCommand: Command = { help: HELP, run }
