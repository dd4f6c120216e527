// Writes differences, grouped by kind.
import type { Difference } from './compare.ts'
import { familyOf } from './suite.ts'

const MOST_PLACES = 4
const MOST_IDS = 8
const WIDTH = 260

const cut = (text: string): string => (text.length > WIDTH ? `${text.slice(0, WIDTH)}…` : text)

function sortOf(text: string): string {
  if (text === 'absent') return text
  const value = JSON.parse(text)
  if (value === null) return text
  if (typeof value !== 'object') return /^"(<\D*>|accepts|refuses)"$/.test(text) ? value : typeof value
  return [value.outcome ?? (Array.isArray(value) ? 'list' : 'object'), value.error?.name]
    .filter(Boolean)
    .join(' ')
}

/** Who agrees with the version under test. */
function sideOf({ values }: Difference): string {
  const [, now] = values.at(-1)!
  const allies = values.slice(0, -1).filter(([, text]) => text === now)
  return allies.length > 0 ? `as in ${allies.map(([version]) => version).join(', ')}` : 'new'
}

function kindOf(difference: Difference): string {
  const { program, at, values } = difference
  const place = at
    .replace(/^\d+\. /, '')
    .replace(/^wire [^>]*[^> ]/, 'wire')
    .replace(/\b\d+\b/g, '#')
  const [, now] = values.at(-1)!
  const [, was] = values.findLast(([, text]) => text !== now)!
  return `${familyOf(program)}: ${place}: ${sortOf(was)} → ${sortOf(now)} (${sideOf(difference)})`
}

function sideBySide({ at, values }: Difference, isWhole: boolean): string {
  const rows = values.map(([version, text]) => `      ${version.padEnd(8)} ${isWhole ? text : cut(text)}`)
  return [`    at ${at}`, ...rows].join('\n')
}

function exampleOf(differences: Difference[], showsProgram: boolean, isWhole: boolean): string {
  const shown = isWhole ? differences : differences.slice(0, MOST_PLACES)
  return [
    ...(showsProgram ? [differences[0]!.program.source.replace(/^/gm, '    | ')] : []),
    ...shown.map((difference) => sideBySide(difference, isWhole)),
    ...(shown.length < differences.length
      ? [`    and at ${differences.length - shown.length} more places`]
      : []),
  ].join('\n')
}

/** Takes each program's differences. A program is filed under its first, since the others often follow from that. */
export function reportOf(programs: Difference[][], command: string, isWhole: boolean): string {
  const kinds = new Map<string, Difference[][]>()
  for (const differences of programs) {
    const kind = kindOf(differences[0]!)
    kinds.set(kind, [...(kinds.get(kind) ?? []), differences])
  }
  const programOf = ([first]: Difference[]) => first!.program
  return [...kinds]
    .map(([kind, all]) => {
      const sorted = all.toSorted(
        (one, other) => programOf(one).source.length - programOf(other).source.length,
      )
      const ids = sorted.map((differences) => programOf(differences).id)
      // A type's use or a sweep's case is one line, so all are listed.
      const lines = sorted.map(programOf).filter(({ source }) => !source.includes('\n'))
      return [
        `✗ ${kind}`,
        `  in ${ids.length}: ${ids.slice(0, MOST_IDS).join(' ')}${ids.length > MOST_IDS ? ' …' : ''}`,
        `  ONLY=${ids[0]} ${command}`,
        ...lines.map(({ id, source }) => `    ${id} | ${source}`),
        exampleOf(sorted[0]!, lines.length === 0, isWhole),
      ].join('\n')
    })
    .join('\n\n')
}
