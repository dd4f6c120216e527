import { inspect } from '../../testing/har/inspect.ts'
import { checkLive, onlyGets } from '../../testing/har/live.ts'
import type { Checked } from '../../testing/har/live.ts'
import { reportOn } from '../../testing/har/report.ts'
import type { Finding, Report } from '../../testing/har/report.ts'
import { printable } from '../../testing/source-text.ts'
import { gatherWarnings } from '../warnings.ts'
import { counted, print, printWarnings, readArguments, required, UsageProblem } from './command.ts'
import type { Command } from './command.ts'
import { HAR_FLAGS, HAR_HELP, httpUrl, readTraffic } from './har-file.ts'
import { EXPORT_HELP, loadGroup } from './load-group.ts'

const HELP = `Usage: request-group check MODULE --har FILE [options]

Holds recorded traffic against the classes of the group that MODULE exports.

${HAR_HELP}
  --live URL       Also send the recorded GETs to this base, through the module's client, and check the replies
  --allow-status N That status is no finding, on any class. Repeat it for several.
  --json           Print the whole report as JSON
${EXPORT_HELP}`

const MAX_LINES = 10
const MAX_CLASSES = 25

function capped(lines: string[], limit: number, indent = ''): string[] {
  return lines.length > limit
    ? [...lines.slice(0, limit), `${indent}and ${lines.length - limit} more`]
    : lines
}

function linesOf({ ok, calls, findings, unmatched, neverSeen, noSchema, noBody }: Report): string[] {
  const where = ({ count, entry }: { count: number; entry: number }): string =>
    `${counted(count, 'call')}, ${count > 1 ? 'first ' : ''}log.entries[${entry}]`
  const byClass = new Map<string, Finding[]>()
  for (const finding of findings) {
    const title = `${finding.class} (${finding.endpoint})`.trim()
    byClass.set(title, [...(byClass.get(title) ?? []), finding])
  }
  const sections = Array.from(byClass, ([title, own]) => [
    title,
    ...capped(
      own.map((one) => `  ${one.source === 'live' ? 'live ' : ''}${one.at}: ${one.message} (${where(one)})`),
      MAX_LINES,
      '  ',
    ),
  ])
  const strays = capped(
    unmatched.map((one) => `  ${one.method} ${one.path} (${where(one)})`),
    MAX_LINES,
    '  ',
  )
  const note = (title: string, classes: Report['neverSeen']): string[] =>
    classes.length > 0
      ? [
          `${title}: ${capped(
            classes.map((one) => one.class || one.endpoint),
            MAX_LINES,
          ).join(', ')}`,
        ]
      : []
  const checked = `${counted(calls.recorded, 'recorded call')}${calls.live ? ` and ${calls.live} live` : ''}`

  return [
    ...sections.slice(0, MAX_CLASSES).flat(),
    ...(sections.length > MAX_CLASSES
      ? [`And ${sections.length - MAX_CLASSES} more classes, which --json lists.`]
      : []),
    ...(strays.length > 0 ? ['No class matches', ...strays] : []),
    ...(ok ? [] : ['']),
    ...note('Never seen', neverSeen),
    ...note('No run-time schema', noSchema),
    ...note('Recorded without a body', noBody),
    `Checked ${checked}: ${ok ? 'no findings' : counted(findings.length + unmatched.length, 'finding')}.`,
  ]
}

async function run(args: string[]): Promise<number> {
  const { subject, flags } = readArguments(args, {
    ...HAR_FLAGS,
    live: { type: 'string' },
    json: { type: 'boolean' },
    'allow-status': { type: 'string', multiple: true },
  })
  const allowed = flags['allow-status'] ?? []
  if (allowed.some((status) => !/^[2-5]\d\d$/.test(status)))
    throw new UsageProblem('--allow-status must be a status, such as 400')
  const excused = (call: Checked): Checked => ({
    ...call,
    faults: call.faults.filter(
      ({ kind, at }) => kind !== 'status' || !allowed.some((status) => at === `status ${status}`),
    ),
  })
  const [module, har] = [required(subject, 'MODULE'), required(flags.har, '--har')]
  const [baseUrl, liveUrl] = (['base-url', 'live'] as const).map((flag) =>
    flags[flag] === undefined ? undefined : httpUrl(flags[flag], `--${flag}`),
  )
  // Before the module loads, since it may keep a reference.
  if (liveUrl) globalThis.fetch = onlyGets(fetch)
  const { api } = await loadGroup(module, flags.export)
  const { endpoints, calls } = readTraffic(api, har, baseUrl)

  const recorded: Checked[] = []
  for (const call of calls)
    if (call.candidates.length > 0) recorded.push({ ...call, ...(await inspect(call)) })
  const { warnAbout, lines } = gatherWarnings()
  const live = liveUrl ? await checkLive(api, recorded, liveUrl, warnAbout) : []
  if (liveUrl && live.length === 0)
    warnAbout(har)('it has no GET that can be sent again, so nothing was checked live')
  const report = reportOn(
    endpoints,
    recorded.map(excused),
    live.map(excused),
    calls.filter(({ candidates }) => candidates.length === 0),
  )

  printWarnings(lines())
  print(flags.json ? JSON.stringify(report, undefined, 2) : linesOf(report).map(printable).join('\n'))
  return report.ok ? 0 : 1
}

export const checkCommand: Command = { help: HELP, run }
