// Puts this folder's parts together, in each frame and before the app.
import type { Look, PageError, Piece } from '../observed.ts'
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

export type Watcher = ReturnType<typeof startWatcher>

export type Report = Partial<Sightings & { errors: PageError[] }>

export interface WatchedWindow {
  requestGroupWatcher?: Watcher
  requestGroupReport(report: Report): Promise<void>
}

const PARTS = { pageTree, pageEyes, pageReader, pageTimers, watchChanges, watchErrors, watchRequests }

function startWatcher(parts: typeof PARTS, says: string | undefined) {
  const CONTAINERS = 'body, main, [role=main], #root, #app, #__next, #__nuxt, app-root'
  const BUSY = '[aria-busy=true], [role=progressbar], progress'
  const report = (found: Report): void =>
    void (globalThis as unknown as WatchedWindow).requestGroupReport(found).catch(() => {})

  const tree = parts.pageTree()
  const eyes = parts.pageEyes(tree)
  const reader = parts.pageReader(tree, eyes, says)
  const timers = parts.pageTimers()
  const requests = parts.watchRequests()
  const changes = parts.watchChanges({ tree, reader, timers }, sightOf, report)
  parts.watchErrors((error) => report({ errors: [error] }))

  /** Only a frame of the same origin can ask whether it is covered itself. */
  function sightOf(element: Element): Sight {
    const outer = frameElement && (parent as unknown as WatchedWindow).requestGroupWatcher
    const ofFrame: Sight = outer ? outer.sightOf(frameElement!) : 'readable'
    return ofFrame === 'readable' ? eyes.sightOf(element) : ofFrame
  }

  const elements = (): Iterable<Element> => (document.body ? tree.walk(document.body) : [])

  function look(): Look {
    const seen: Look = { pieces: [], covered: [], busy: 0, filled: [] }
    const isTop = globalThis.top === globalThis.self
    if (isTop) seen.pieces.push({ kind: 'path', text: location.pathname + location.hash, place: 'location' })
    const spinning = timers.spinning()
    const holders = new Set<Element>()
    for (const element of elements()) {
      const contents = reader.contentOf(element, spinning)
      const isBusy = element.matches(BUSY) && (element as HTMLProgressElement).position !== 1
      const hasText = contents.some(({ kind }) => kind !== 'spinner')
      const isContent =
        isBusy || hasText || reader.isMedia(element) || element.matches('iframe, input, select, textarea')
      if ((!isContent && contents.length === 0) || !eyes.isDrawn(element)) continue
      seen.busy += Number(isBusy)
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

  return {
    look,
    sightOf,

    activity(): Activity {
      changes.update()
      return {
        pending: Array.from(requests.pending, ({ url }) => url),
        count: requests.count + changes.state.count,
        dueIn: timers.dueIn(),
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
}

export function watcherScript(says: string | undefined): string {
  const parts = Object.entries(PARTS).map(([name, part]) => `${name}: ${part}`)
  return `globalThis.requestGroupWatcher ??= (${startWatcher})({ ${parts} }, ${JSON.stringify(says)})`
}
