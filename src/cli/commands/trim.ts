import { existsSync, readFileSync } from 'node:fs'
import { lacksInput, MATCHES_ANY_BODY } from '../../testing/har/input.ts'
import { maskAll } from '../../testing/har/mask-all.ts'
import { standIns } from '../../testing/har/stand-ins.ts'
import { labelOf } from '../../testing/har/traffic.ts'
import { writeHar } from '../../testing/har/write-har.ts'
import { InputProblem } from '../../testing/problem.ts'
import { printable } from '../../testing/source-text.ts'
import { gatherWarnings } from '../warnings.ts'
import { counted, print, printWarnings, readArguments, required, UsageProblem } from './command.ts'
import type { Command } from './command.ts'
import { HAR_FLAGS, HAR_HELP, httpUrl, readTraffic } from './har-file.ts'
import { EXPORT_HELP, loadGroup } from './load-group.ts'
import { replaceFile } from './write-file.ts'

const HELP = `Usage: request-group trim MODULE --har FILE --out FILE [options]

Keeps only this API's calls of a recording, with credentials masked, as a HAR file fit to commit.

${HAR_HELP}
  --out FILE       Where the result goes
  --keep NAME      Never mask a field, header or cookie of this name. Repeat it for several.
  --mask NAME      Always mask it. Repeat it for several.
${EXPORT_HELP}`

const NAMES = { type: 'string', multiple: true } as const

const lowered = (names: string[] = []): Set<string> => new Set(names.map((name) => name.toLowerCase()))

function summaryOf(counts: Map<string, number>): string {
  const names = [...counts].toSorted(([, a], [, b]) => b - a).map(([name, count]) => `${name} (${count})`)
  return names.length > 0
    ? `Masked: ${printable(names.join(', '))}. Overrule a name with --keep or --mask.`
    : 'Masked: nothing.'
}

async function run(args: string[]): Promise<void> {
  const { subject, flags } = readArguments(args, {
    ...HAR_FLAGS,
    out: { type: 'string' },
    keep: NAMES,
    mask: NAMES,
  })
  const [module, har, out] = [
    required(subject, 'MODULE'),
    required(flags.har, '--har'),
    required(flags.out, '--out'),
  ]
  const baseUrl = flags['base-url'] === undefined ? undefined : httpUrl(flags['base-url'], '--base-url')
  const [keep, mask] = [lowered(flags.keep), lowered(flags.mask)]
  const both = [...keep].find((name) => mask.has(name))
  if (both !== undefined) throw new UsageProblem(`"${both}" is given to both --keep and --mask`)
  if (existsSync(out) && !/\.har(\.json)?$/i.test(out) && !/^\W*log\W|^\s*$/.test(readFileSync(out, 'utf8')))
    throw new InputProblem(`${out} is no HAR file, so it was not replaced. Choose another --out.`)
  const { api } = await loadGroup(module, flags.export)
  const { calls, entryCount } = readTraffic(api, har, baseUrl)

  const { warnAbout, lines } = gatherWarnings()
  const stock = standIns({ keep, mask })
  replaceFile(out, writeHar(await maskAll(calls, warnAbout, stock)))
  for (const {
    candidates: [candidate],
    exchange,
  } of calls)
    if (candidate && lacksInput(candidate, exchange.request))
      warnAbout(labelOf(candidate.endpoint))(`a call ${MATCHES_ANY_BODY}`)
  const masked = lowered([...stock.counts.keys()])
  for (const name of mask) if (!masked.has(name)) warnAbout(`--mask ${name}`)('no value has that name')
  printWarnings(lines())
  // A name may itself be a credential, as the key of a map.
  print(stock.scrub(summaryOf(stock.counts)))
  print(
    `Wrote ${counted(calls.length, 'call')} to ${out}, from ${counted(entryCount, 'entry', 'entries')}. Personal data is not masked, so read it before you commit it.`,
  )
}

export const trimCommand: Command = { help: HELP, run }
