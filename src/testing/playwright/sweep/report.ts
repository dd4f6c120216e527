// The sweep's findings, as the text of an error and as one HTML page that needs no other file.
import { printable } from '../../source-text.ts'
import type { Outcome } from './types.ts'

export interface Row {
  name: string
  endpoint: string
  outcomes: Outcome[]
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`
const short = (text: string): string => printable(text.length > 160 ? `${text.slice(0, 159)}…` : text)
const openIn = ({ findings }: Outcome) => findings.filter(({ isAllowed }) => !isAllowed)

export function summaryOf(rows: Row[]): string {
  const tried = rows.flatMap(({ outcomes }) => outcomes).filter(({ reason }) => !reason)
  const found = tried.flatMap(openIn).length
  return `${found === 0 ? 'No findings' : counted(found, 'finding')} in ${counted(tried.length, 'case')}`
}

export function messageOf(rows: Row[]): string {
  const blocks = rows
    .flatMap(({ outcomes }) => outcomes)
    .filter((outcome) => openIn(outcome).length > 0)
    .map((outcome) =>
      [
        `${outcome.endpoint}, ${outcome.fault}`,
        ...openIn(outcome).map(({ kind, detail }) => `  ${kind}: ${short(detail)}`),
        `  Repeat it with ${outcome.line}`,
      ].join('\n'),
    )
  return [`sweep: ${summaryOf(rows)}. The attachment "sweep" has a screenshot of each.`, ...blocks].join(
    '\n\n',
  )
}

const escaped = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)

function cellOf(outcome: Outcome | undefined): string {
  if (!outcome) return '<td class="none" aria-label="Does not apply"></td>'
  const { reason, findings, news, screenshot, line } = outcome
  if (reason) return `<td><b class="pill">not tried</b><p>${escaped(reason)}</p></td>`
  const isBad = openIn(outcome).length > 0
  const picture = screenshot
    ? `<img tabindex="0" alt="The page after the fault" src="data:image/jpeg;base64,${screenshot.toString('base64')}">`
    : ''
  const verdicts = findings.map(
    ({ kind, detail, isAllowed }) =>
      `<p><b class="pill ${isAllowed ? '' : 'bad'}">${kind}${isAllowed ? ', allowed' : ''}</b> ${escaped(short(detail))}</p>`,
  )
  const quotes = news.slice(0, 2).map((text) => `<q>${escaped(short(text))}</q>`)
  return `<td class="${isBad ? 'found' : ''}"><div class="shot">${picture}</div>${verdicts.join('') || '<p><b class="pill good">fine</b></p>'}${
    isBad ? `<code>${escaped(line)}</code>` : quotes.join('')
  }</td>`
}

const STYLES = `
:root { color-scheme: light dark; --line: light-dark(#dfe2ea, #2f3446); --muted: light-dark(#565d72, #a2a9bf); --bad: light-dark(#b01e33, #ff97a3); }
body { margin: 24px; background: light-dark(#fff, #14161e); color: light-dark(#191c27, #e9ebf3); font: 14px/1.45 system-ui, sans-serif; }
h1 { margin: 0; font-size: 22px; }
h2 { margin: 24px 0 4px; font-size: 15px; }
p { margin: 6px 0 0; }
header p, td p, q, small, li { color: var(--muted); }
table { margin-top: 16px; border-collapse: collapse; }
th, td { padding: 10px; border: 1px solid var(--line); text-align: left; vertical-align: top; overflow-wrap: anywhere; }
tbody th { width: 190px; min-width: 150px; }
td { width: 180px; min-width: 150px; font-size: 12.5px; }
small, q, code { display: block; margin-top: 4px; font-weight: 400; }
code { font: 11px/1.4 ui-monospace, Menlo, Consolas, monospace; user-select: all; }
.none { min-width: 0; background: light-dark(#f7f8fa, #10121a); }
.found { background: light-dark(#fff6f7, #2a161b); }
.shot { aspect-ratio: 16 / 9; }
img { width: 100%; height: 100%; outline: 1px solid var(--line); object-fit: cover; object-position: top; cursor: zoom-in; }
img:focus { position: fixed; z-index: 1; inset: 5vh 5vw; width: 90vw; height: 90vh; background: #222; box-shadow: 0 0 0 100vmax #000a; object-fit: contain; cursor: default; }
.pill { padding: 1px 8px; border-radius: 99px; background: color-mix(in srgb, currentColor 12%, transparent); white-space: nowrap; }
.good { color: light-dark(#0b6b3f, #62d69b); }
.bad { color: var(--bad); }
`

const ORDER = ['network', 'status', 'gateway', 'garbled', 'empty', 'sparse']

export function pageOf(title: string, rows: Row[], neverCalled: string[]): string {
  const rank = (fault: Outcome['fault']): number =>
    typeof fault === 'number' ? 1 + fault / 1000 : ORDER.indexOf(fault)
  const faults = [...new Set(rows.flatMap(({ outcomes }) => outcomes.map(({ fault }) => fault)))].toSorted(
    (a, b) => rank(a) - rank(b),
  )
  const body = rows.map(
    ({ name, endpoint, outcomes }) =>
      `<tr><th scope="row">${escaped(name)}<small>${escaped(endpoint)}</small></th>${faults
        .map((fault) => cellOf(outcomes.find((outcome) => outcome.fault === fault)))
        .join('')}</tr>`,
  )
  const unused = neverCalled.map((label) => `<li>${escaped(label)}</li>`).join('')
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>Sweep: ${escaped(title)}</title>
<style>${STYLES}</style>
<header><h1>${summaryOf(rows)}</h1><p>${escaped(title)}. Click a screenshot to enlarge it.</p></header>
<table>
<thead><tr><th scope="col">class</th>${faults.map((fault) => `<th scope="col">${fault}</th>`).join('')}</tr></thead>
<tbody>${body.join('\n')}</tbody>
</table>
${unused && `<h2>Never called by this flow</h2><ul>${unused}</ul>`}
</html>
`
}
