// Puts this folder's parts together, in each frame and before the app.
import type { Look, PageError, Piece } from '../observed.ts'
import { firstGlobals, keepBuiltins } from './builtins.ts'
import { watchChanges } from './changes.ts'
import type { Sightings } from './changes.ts'
import { watchErrors } from './errors.ts'
import { pageReader } from './pieces.ts'
import { watchRequests } from './requests.ts'
import { pageEyes } from './sight.ts'
import type { Sight } from './sight.ts'
import { pageTimers } from './timers.ts'
import { pageTree } from './tree.ts'

export interface Activity {
  /** The URLs that have no reply yet. */
  pending: string[]
  /** Grows with each request, and each change of the page. */
  count: number
  /** Milliseconds until the next timer. */
  dueIn: number
  isAnimating: boolean
  /** What has just become readable. */
  fresh: Piece[]
}

export type Questions = ReturnType<typeof startWatcher>['questions']

export type Report = Partial<Sightings & { errors: PageError[] }>

interface WatchedWindow {
  requestGroupWatcher?: ReturnType<typeof startWatcher>
  /** Takes a `Report` as JSON. */
  requestGroupReport(report: string): Promise<void>
}

const PARTS = {
  keepBuiltins,
  pageTree,
  pageEyes,
  pageReader,
  pageTimers,
  watchChanges,
  watchErrors,
  watchRequests,
}

function startWatcher(parts: typeof PARTS, says: string | undefined) {
  const CONTAINERS = 'body, main, [role=main], #root, #app, #__next, #__nuxt, app-root'
  const report = (found: Report): void =>
    void (globalThis as unknown as WatchedWindow).requestGroupReport(JSON.stringify(found)).catch(() => {})

  const pristine = parts.keepBuiltins()
  const tree = parts.pageTree(pristine)
  const eyes = parts.pageEyes(tree)
  const reader = parts.pageReader(tree, eyes, says)
  const timers = parts.pageTimers(pristine)
  const requests = parts.watchRequests(pristine)
  const changes = parts.watchChanges({ tree, reader, timers, pristine }, sightOf, report)
  parts.watchErrors(pristine, (error) => report({ errors: [error] }))

  /** Only a frame of the same origin can ask whether it is covered itself. */
  function sightOf(element: Element): Sight {
    const outer = frameElement && (parent as unknown as WatchedWindow).requestGroupWatcher
    const ofFrame: Sight = outer ? outer.sightOf(frameElement!) : 'readable'
    return ofFrame === 'readable' ? eyes.sightOf(element) : ofFrame
  }

  const elements = (): Iterable<Element> => (document.body ? tree.walk(document.body) : [])

  function saysItIsBusy(element: Element): boolean {
    if (element.matches('[aria-busy=true]')) return true
    if (!element.matches('[role=progressbar], progress') || (element as HTMLProgressElement).position === 1)
      return false
    // Some libraries keep an idle bar in the page, with no height.
    return (
      [...tree.walk(element)].some((one) => eyes.sightOf(one) !== 'hidden') ||
      !element.matches('[aria-hidden=true]')
    )
  }

  function look(): Look {
    const seen: Look & { gauges: number } = { pieces: [], covered: [], busy: 0, gauges: 0, filled: [] }
    const isTop = window.top === window
    if (isTop) seen.pieces.push({ kind: 'path', text: location.pathname + location.hash, place: 'location' })
    const endless = timers.endless()
    const holders = new Set<Element>()
    for (const element of elements()) {
      const contents = reader.contentOf(element, endless)
      const isBusy = saysItIsBusy(element)
      const hasText = contents.some(({ kind }) => kind !== 'spinner')
      const isContent =
        isBusy || hasText || reader.isMedia(element) || element.matches('iframe, input, select, textarea')
      if ((!isContent && contents.length === 0) || !eyes.isDrawn(element)) continue
      seen.busy += Number(isBusy)
      seen.gauges += Number(isBusy && element.matches('progress[value], [aria-valuenow]'))
      if (isContent) for (const holder of tree.lineOf(element)) holders.add(holder)
      const sight = contents.length > 0 ? sightOf(element) : 'hidden'
      if (sight === 'hidden') continue
      seen[sight === 'readable' ? 'pieces' : 'covered'].push(
        ...contents.map((one) => reader.pieceOf(element, one)),
      )
    }
    // By what it is and how deep, since a message that comes before a container must not rename it.
    const containersIn = (line: Element[]) => line.filter((one) => one.matches(CONTAINERS)).toReversed()
    const nameOf = (container: Element): string =>
      containersIn(tree.lineOf(container))
        .map(({ localName, id }) => (localName === 'div' && id ? `#${id}` : localName))
        .join(' ')
    if (isTop) seen.filled = containersIn([...holders]).map(nameOf)
    return seen
  }

  const questions = {
    look,

    activity(): Activity {
      changes.update()
      return {
        pending: Array.from(requests.pending, ({ url }) => url),
        count: requests.count + changes.state.count,
        // JSON has no infinity.
        dueIn: Math.min(timers.dueIn(), Number.MAX_SAFE_INTEGER),
        isAnimating: timers.isAnimating(),
        fresh: changes.fresh(),
      }
    },

    /** Comes before a skip of the clock. A page that gets this has stayed, as after a download. */
    animate(ms: number): void {
      changes.state.isLeaving = false
      timers.animate(ms)
    },

    /** Brings a text into view, for a screenshot. Gives whether the page has it. */
    reveal(text: string): boolean {
      const showsIt = (element: Element): boolean =>
        reader.contentOf(element).some((one) => one.text === text)
      const holder = [...elements()].find((element) => showsIt(element) && eyes.isDrawn(element))
      if (!holder) return false
      timers.animate(1000, 1000)
      holder.scrollIntoView({ block: 'nearest', behavior: 'instant' })
      return true
    },
  }

  return {
    questions,
    sightOf: (element: Element): Sight => pristine(() => sightOf(element)),
    /** As JSON, since Playwright would take an object apart with the page's own functions. */
    answer: (name: keyof typeof questions, argument: never): string | undefined =>
      pristine(() => JSON.stringify(questions[name](argument))),
  }
}

export function watcherScript(says: string | undefined): string {
  const parts = Object.entries(PARTS).map(([name, part]) => `${name}: ${part}`)
  const start = `(${startWatcher})({ ${parts} }, ${JSON.stringify(says)})`
  return `if (!window.requestGroupWatcher) with ((${firstGlobals})()) window.requestGroupWatcher = ${start}`
}

/** The code that asks a frame's watcher. */
export const questionScript = (name: keyof Questions, argument: unknown): string =>
  `window.requestGroupWatcher?.answer('${name}', ${JSON.stringify(argument)})`
