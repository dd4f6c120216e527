// Prints what only a strict sweep finds. These cases have no labels, so they are listed and not scored.
import { report } from '../report.ts'
import type { SweptApp } from './app.ts'

const KINDS = ['doubled', 'stale', 'lost']

/** A finding's text is only in the error's message, which has a paragraph for each endpoint and kind. */
function textOf(message: string, endpoint: string, kind: string): string[] {
  return message
    .split('\n\n')
    .filter((paragraph) => paragraph.startsWith(`${endpoint},`) && paragraph.includes(`\n  ${kind}: `))
}

export function listStrictFindings(sweptApps: SweptApp[]): void {
  report('The strict sweep on real apps', [
    ['app', 'cases', ...KINDS],
    ...sweptApps.map(({ app, swept: { outcomes, findings } }) => [
      app,
      `${outcomes.length}`,
      ...KINDS.map((kind) => `${findings.filter((finding) => finding.kind === kind).length}`),
    ]),
  ])
  for (const { app, swept } of sweptApps) {
    const texts = swept.findings
      .filter(({ kind }) => KINDS.includes(kind))
      .flatMap(({ endpoint, fault, kind }) => {
        const paragraphs = textOf(swept.message ?? '', endpoint, kind)
        return paragraphs.length > 0 ? paragraphs : `${endpoint}, ${fault}\n  ${kind}: see the app's report`
      })
    if (texts.length > 0) console.log(`\n### ${app}\n\n${[...new Set(texts)].join('\n\n')}`)
  }
}
