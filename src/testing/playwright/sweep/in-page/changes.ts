import type { Piece } from '../observed.ts'
import type { Pristine } from './builtins.ts'
import type { Content, Reader } from './pieces.ts'
import type { Sight } from './sight.ts'
import type { Timers } from './timers.ts'
import type { Tree } from './tree.ts'

/** Pieces by how well they could be read. */
export type Sightings = Record<'shown' | 'brief' | 'covered', Piece[]>

interface Candidate {
  element: Element
  content: Content
  appearedAt: number
  wasUnreadable?: true
  /** Set while it can be read. */
  readable?: { since: number; piece: Piece } | undefined
}

/** Follows each text that comes onto the page, until it has been readable for long enough or has gone. */
export function watchChanges(
  { tree, reader, timers, pristine }: { tree: Tree; reader: Reader; timers: Timers; pristine: Pristine },
  sightOf: (element: Element) => Sight,
  report: (sightings: Sightings) => void,
) {
  const LONG_ENOUGH_MS = 150
  const TICK_MS = 40
  /** For how long something that cannot be read may still be sliding or fading in. */
  const ARRIVING_MS = 1500

  /** The elements that have changed, with when, and whether all inside them may have. */
  const changed = new Map<Element, { at: number; isDeep: boolean }>()
  const candidates = new Set<Candidate>()
  const followed = new WeakMap<Element, Set<string>>()
  const readFor = new Map<string, number>()
  const state = { count: 0, changedAt: 0, isTicking: false, isLeaving: false }
  const keyOf = ({ kind, text }: Content): string => `${kind} ${text}`
  const isShown = (content: Content): boolean => (readFor.get(keyOf(content)) ?? 0) >= LONG_ENOUGH_MS

  function mark(node: Node | null, isDeep: boolean): void {
    const element = node instanceof ShadowRoot ? node.host : node
    if (!(element instanceof Element)) return
    const { at = state.changedAt, isDeep: wasDeep = false } = changed.get(element) ?? {}
    changed.set(element, { at, isDeep: isDeep || wasDeep })
  }

  function onChange(records: MutationRecord[]): void {
    // A frame is asked only once it has reported, and it may have a progress bar and no text.
    if (state.count++ === 0) report({ shown: [], brief: [], covered: [] })
    state.changedAt = performance.now()
    for (const { type, target, addedNodes } of records) {
      mark(type === 'characterData' ? target.parentNode : target, type === 'attributes')
      for (const node of addedNodes) mark(node, true)
    }
    tickSoon()
  }
  const observer = new MutationObserver((records) => pristine(() => onChange(records)))
  const observe = (root: Node): void =>
    observer.observe(root, { subtree: true, childList: true, characterData: true, attributes: true })

  function tickSoon(): void {
    if (state.isTicking) return
    state.isTicking = true
    timers.after(TICK_MS, () => ((state.isTicking = false), update()))
  }

  function findCandidates(): void {
    for (const [root, { at, isDeep }] of changed) {
      const line = root.isConnected ? tree.lineOf(root) : []
      const isInsideAnother = line.slice(1).some((one) => changed.get(one)?.isDeep)
      if (
        line.length === 0 ||
        isInsideAnother ||
        line.some(({ localName }) => /^head$|^request-group/.test(localName))
      )
        continue
      for (const element of isDeep ? tree.walk(root) : [root]) {
        for (const content of reader.contentOf(element)) {
          const keys = followed.get(element) ?? new Set()
          if (isShown(content) || keys.has(keyOf(content))) continue
          followed.set(element, keys.add(keyOf(content)))
          candidates.add({ element, content, appearedAt: at })
        }
      }
    }
    changed.clear()
  }

  /** Gives whether it is still worth following. */
  function follow(candidate: Candidate, into: Sightings, isAnimating: boolean): boolean {
    const { element, content, appearedAt, readable } = candidate
    const key = keyOf(content)
    if (isShown(content)) return false
    const isThere = element.isConnected && reader.contentOf(element).some((one) => keyOf(one) === key)
    const sight = isThere ? sightOf(element) : 'hidden'
    const now = performance.now()
    if (readable) {
      const until = isThere ? now : Math.max(state.changedAt, readable.since)
      readFor.set(key, (readFor.get(key) ?? 0) + until - readable.since)
      readable.since = until
      if (isShown(content)) into.shown.push(readable.piece)
      else if (sight !== 'readable') into.brief.push(readable.piece)
    }
    if (sight === 'readable') {
      // It may have been readable since it came, unless an earlier update has found otherwise.
      const since = candidate.wasUnreadable ? now : appearedAt
      candidate.readable ??= { since, piece: reader.pieceOf(element, content) }
      return !isShown(content)
    }
    candidate.readable = undefined
    candidate.wasUnreadable = true
    const mayArrive = isAnimating && isThere && element.checkVisibility() && now - appearedAt < ARRIVING_MS
    if (sight === 'covered' && !mayArrive) into.covered.push(reader.pieceOf(element, content))
    return mayArrive
  }

  function update(): void {
    if (state.isLeaving) return
    findCandidates()
    const isAnimating = candidates.size > 0 && timers.isAnimating()
    const sightings: Sightings = { shown: [], brief: [], covered: [] }
    for (const candidate of candidates) {
      if (follow(candidate, sightings, isAnimating)) continue
      candidates.delete(candidate)
      followed.get(candidate.element)!.delete(keyOf(candidate.content))
    }
    if (Object.values(sightings).some(({ length }) => length > 0)) report(sightings)
    if (candidates.size > 0) tickSoon()
  }

  /** What can be read, but has not been for long enough yet. */
  const fresh = (): Piece[] => [...candidates].flatMap(({ readable }) => readable?.piece ?? [])

  observe(document)
  tree.onRoot(observe)
  // The time that the next page takes to come is no time to read in.
  addEventListener('beforeunload', () =>
    pristine(() => {
      update()
      state.isLeaving = true
      report({ shown: [], brief: fresh(), covered: [] })
    }),
  )

  return { state, update, fresh }
}
