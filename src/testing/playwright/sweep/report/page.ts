// The sweep's report, as one HTML page that needs no other file.
import type { Piece } from '../observed.ts'
import { STYLES } from './styles.ts'
import { causesIn, faultOf, fromCall, headlineOf, tallyOf, triedIn } from './summary.ts'
import type { Left, Row, Tried } from './summary.ts'

const escaped = (text: unknown): string => `${text}`.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)
const pill = (tone: string, text: string): string => `<b class="pill ${tone}">${escaped(text)}</b>`
const MAX_OUTLINES = 60

/** Outlines where the healthy page has something that this one lacks. */
function outlineOf({ box }: Piece): string {
  if (!box || box[1] > 1 || box[0] > 1) return ''
  const [left, top, width, height] = box.map((share) => `${(100 * share).toFixed(1)}%`)
  return `<i style="left:${left};top:${top};width:${width};height:${height}"></i>`
}

function shotOf(picture: Buffer | undefined, alt: string, missing: Piece[] = []): string {
  if (!picture) return '<p>The page gave no screenshot.</p>'
  const outlines = missing.slice(0, MAX_OUTLINES).map(outlineOf).join('')
  return `<div class="shot" tabindex="0"><img alt="${alt}" src="data:image/jpeg;base64,${picture.toString('base64')}">${outlines}</div>`
}

function detailOf(detail: string): string {
  const [first, ...rest] = detail.slice(0, 1500).split('\n')
  return escaped(first) + (rest.length > 0 ? `<code>${escaped(rest.join('\n'))}</code>` : '')
}

function cellOf(one: Tried, id: string): string {
  const { fault, verdict, findings, grounds, picture, missing, line, remarks } = one
  const isOpen = findings.some(({ isAllowed }) => !isAllowed)
  const isSilent = findings.some(({ kind }) => kind === 'silent')
  const texts = findings.map(
    ({ kind, detail, isAllowed }) =>
      `<p>${isAllowed ? pill('', `${kind}, allowed`) : pill('finding', kind)} ${detailOf(detail)}</p>`,
  )
  const shot = shotOf(picture, 'The page after the fault', isSilent ? missing : [])
  const repeat = isOpen || verdict === 'unclear' ? `<code>${escaped(line)}</code>` : ''
  const body = texts.join('') || `<p>${pill(verdict, verdict)} ${escaped(grounds)}</p>`
  const notes = remarks.map((remark) => `<p>${pill('', 'also')} ${detailOf(remark)}</p>`).join('')
  return `<td id="${id}" class="${isOpen ? 'found' : ''}"><h4>${fault}</h4>${shot}${body}${notes}${repeat}</td>`
}

function rowOf(
  { name, endpoint, after, healthyPicture, tried, notTried }: Row,
  idOf: (one: Tried) => string,
): string {
  const healthy =
    tried.length > 0 && healthyPicture
      ? `<td><h4>healthy</h4>${shotOf(healthyPicture, 'The page with no fault')}</td>`
      : ''
  const left = notTried
    .map(({ fault, reason }) => `<p>${pill('', fault + '')} ${escaped(reason)}</p>`)
    .join('')
  const miss = notTried.find((one) => one.miss)?.miss
  const why = miss
    ? shotOf(miss.picture, 'The page where the flow ended') +
      (miss.error ? `<code>${escaped(miss.error.slice(0, 1500))}</code>` : '')
    : ''
  return `<tr><th scope="row">${escaped(endpoint)}${fromCall(after)} <small>${escaped(name)}</small></th>${healthy}${tried
    .map((one) => cellOf(one, idOf(one)))
    .join('')}${left && `<td><h4>not tried</h4>${left}${why}</td>`}</tr>`
}

export function pageOf(title: string, rows: Row[], neverCalled: string[]): string {
  const tried = triedIn(rows)
  const idOf = (one: Tried | Left): string => `case-${tried.indexOf(one as Tried)}`
  const entry = (one: Tried | Left, label: string, faults: unknown[], text: string): string =>
    `<p class="entry">${label} <a href="#${idOf(one)}">${escaped(one.endpoint)}</a> <small>under ${faults.join(', ')}</small><span>${escaped(text)}</span></p>`
  const section = (heading: string, body: string): string => body && `<h2>${heading}</h2>${body}`

  const causes = causesIn(rows).map(({ kind, faults, detail, first }) =>
    entry(first, pill('finding', kind), faults, detail.split('\n')[0]!.slice(0, 300)),
  )
  const unclear = tried
    .filter(({ verdict, findings }) => verdict === 'unclear' && findings.length === 0)
    .map((one) => entry(one, pill('unclear', 'unclear'), [faultOf(one)], one.grounds))
  const unused = neverCalled.map((label) => `<li>${escaped(label)}</li>`).join('')
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>Sweep: ${escaped(title)}</title>
<style>${STYLES}</style>
<header><h1>${headlineOf(rows)}</h1><p>${escaped(title)}. Cases: ${tallyOf(rows)}.</p></header>
${section('Causes', causes.join(''))}
${section('Please look at these', unclear.join(''))}
<h2>Every case</h2>
<p>Click a screenshot to enlarge it. Dashed outlines mark where the healthy page has something that is missing.</p>
<table>${rows.map((row) => rowOf(row, idOf)).join('\n')}</table>
${section('Never called by this flow', unused && `<ul>${unused}</ul>`)}
</html>
`
}
