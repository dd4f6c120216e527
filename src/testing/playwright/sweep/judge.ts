// Compares what a page did under a fault with what it does when all goes well.
import type { Finding, Look, Observed, Shown } from './types.ts'

const JUNK = /undefined|NaN|Invalid Date|\[object Object]/
/** A page that polls has these many times its usual rate of calls before that is a storm. */
const STORM_FACTOR = 3

/** Without what a clock, a counter or an id changes: words with digits, and the plurals that follow them. */
const general = (text: string): string =>
  text
    .replace(/\S*\d\S*/g, '#')
    .replace(/(# \p{L}+?)s\b/gu, '$1')
    .replace(/# [AP]M\b/i, '#')

export interface Baseline {
  /** The run that stopped where the cases of a class stop, with no fault. */
  control: Observed
  errors: Set<string>
  /** The same for texts that differ only by chance or by time. */
  keyOf(shown: Shown): string
  keys: Set<string>
}

/** A text that two good runs showed in one place with other words is random in those words. */
function templatesOf(first: Shown[], second: Shown[]): { slot: string; words: (string | undefined)[] }[] {
  const only = (own: Shown[], other: Shown[]): Shown[] => {
    const texts = new Set(other.map(({ text }) => text))
    return [
      ...new Map(
        own.filter(({ text }) => !texts.has(text)).map((one) => [one.slot + one.text, one]),
      ).values(),
    ].slice(0, 100)
  }
  const theirs = only(second, first)
  return only(first, second).flatMap(({ slot, text }) =>
    theirs.flatMap((other) => {
      const [a, b] = [text.split(' '), other.text.split(' ')]
      const words = a.map((word, index) => (word === b[index] ? word : undefined))
      const differing = words.filter((word) => word === undefined).length
      // One word alone may be all of a message, unless it is as long as the random one.
      const isAlike =
        differing < a.length
          ? differing <= 2
          : a.length === 1 && Math.abs(text.length - other.text.length) <= 2
      return other.slot === slot && a.length === b.length && isAlike ? [{ slot, words }] : []
    }),
  )
}

export function baselineOf(clean: Observed, control: Observed): Baseline {
  const templates = templatesOf(control.shown, clean.shown)
  function keyOf({ slot, text }: Shown): string {
    const words = text.split(' ')
    const fits = ({ slot: place, words: fixed }: (typeof templates)[0]): boolean =>
      place === slot &&
      fixed.length === words.length &&
      fixed.every((word, index) => word === undefined || word === words[index])
    return general(
      templates
        .find(fits)
        ?.words.map((word) => word ?? '#')
        .join(' ') ?? text,
    )
  }
  const errors = new Set([...clean.errors, ...control.errors].map(general))
  return { control, errors, keyOf, keys: new Set([...clean.shown, ...control.shown].map(keyOf)) }
}

/** What a run showed that the good runs did not. */
export function newsIn({ shown }: Observed, { keys, keyOf }: Baseline): string[] {
  return [
    ...new Map(shown.filter((one) => !keys.has(keyOf(one))).map((one) => [keyOf(one), one.text])).values(),
  ]
}

function looksLike(failed: Observed, empty: Observed, baseline: Baseline): boolean {
  const finalOf = ({ looks }: Observed): string =>
    [...new Set(looks.at(-1)?.texts.map(baseline.keyOf))].toSorted().join('\n')
  const keys = new Set([...baseline.keys, ...empty.shown.map(baseline.keyOf)])
  return finalOf(failed) === finalOf(empty) && newsIn(failed, { ...baseline, keys }).length === 0
}

/** A page that polls is busy now and then, so it is stuck only if it was busy all along. */
function busyIn({ looks, endless }: Observed): number {
  return Math.min(
    ...looks.slice(endless.size > 0 ? Math.floor(looks.length / 2) : -1).map(({ busy }) => busy),
  )
}

function isBlank(last: Look, usual: Look, hasNews: boolean): boolean {
  if (!last.hasContent) return usual.hasContent
  return !hasNews && usual.filled.some((container) => !last.filled.includes(container))
}

interface Circumstances {
  /** The call failed, and did not only have less in its reply. */
  hasFailed: boolean
  isWrite: boolean
  /** The same class's run with its lists emptied. */
  empty: Observed | undefined
}

export function judge(
  run: Observed,
  baseline: Baseline,
  { hasFailed, isWrite, empty }: Circumstances,
): [Finding['kind'], string][] {
  const { control } = baseline
  const news = newsIn(run, baseline)
  const good = new Set(control.shown.map(({ text }) => general(text)))
  // A random word may hide junk from `news`.
  const junk = run.shown.find(
    (one) => JUNK.test(one.text) && !good.has(general(one.text)) && !baseline.keys.has(general(one.text)),
  )
  const error = run.errors.find((message) => !baseline.errors.has(general(message)))
  const [storm] =
    [...run.endless].find(([endpoint, rate]) => rate > STORM_FACTOR * (control.endless.get(endpoint) ?? 0)) ??
    []
  // A storm never rests, so what the page shows at its last look is a matter of chance.
  const last = storm ? undefined : run.looks.at(-1)
  const usual = control.looks.at(-1)
  const isStuck = !!last && busyIn(run) > (usual ? busyIn(control) : 0)

  const details: Record<Finding['kind'], string | false | undefined> = {
    crash: error && `uncaught: ${error}`,
    blank:
      !!last &&
      !!usual &&
      !run.hasHung &&
      isBlank(last, usual, news.length > 0) &&
      'the page has lost its content',
    stuck: run.hasHung ? 'the page did not settle within the limit' : isStuck && 'the page still looks busy',
    silent:
      hasFailed &&
      !run.hasHung &&
      (isWrite
        ? news.length === 0 && 'the write failed, and the page does not say so'
        : !!last &&
          !!empty &&
          looksLike(run, empty, baseline) &&
          'the read failed, and the page looks as if there were no data'),
    junk: junk && `the page shows "${junk.text}"`,
    storm: storm && `the page keeps calling ${storm}`,
    check: run.checkError,
  }
  return Object.entries(details).filter((entry): entry is [Finding['kind'], string] => !!entry[1])
}
