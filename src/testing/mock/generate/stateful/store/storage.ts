// Keeps a backend's state in `localStorage`, over reloads and across tabs. Each file has a key of its own, so that one
// which does not fit takes nothing else with it.
import type { Bytes } from '../../../../../core/values/kinds.ts'
import type { Data } from './data.ts'
import { filesOf, restore, snapshotOf, UnknownResource } from './persist.ts'
import type { Stored, Tokens } from './persist.ts'
import type { FileNote } from './store.ts'
import { fromBase64, fromText, toBase64, toText } from './stored-text.ts'
import { takingTurns } from './turns.ts'

const isFull = (error: any): boolean => /quota/i.test(`${error?.name}`)

function reasonFor(error: any): string {
  if (error instanceof SyntaxError) return 'it is cut, or is not JSON'
  return error instanceof TypeError ? 'it is damaged' : error.message
}

/** Node has none, unless a test brings one. Its own is a getter that warns when it is read. */
const isInNodeAlone = (): boolean =>
  !!globalThis.process?.versions?.node &&
  !globalThis.document &&
  !Object.getOwnPropertyDescriptor(globalThis, 'localStorage')?.value

export class StateStorage {
  /** The keys of the tables that came from storage. */
  readonly restored = new Set<string>()
  readonly #name: string
  readonly #key: string
  readonly #data: Data
  readonly #session: Tokens | undefined
  readonly #warned = new Set<string>()
  /** The text that this tab last read or wrote. Anything else is another tab's. */
  #seen: string | null = null
  /** This tab's own snapshot at that time. It writes only what differs from that. */
  #own = ''
  #revision = 0
  #files: FileNote[] = []
  /** The stored state cannot be read until more is declared, and must not be written over meanwhile. */
  #isWaiting = false
  readonly inTurn: <T>(work: () => T) => T | Promise<T>

  constructor(name: string, data: Data, session: Tokens | undefined) {
    this.#name = name
    this.#key = `request-group:mock:${name}`
    this.#data = data
    this.#session = session
    this.inTurn = takingTurns(this.#key, () => this.#storedRevision())
  }

  #warn(problem: string): void {
    if (!this.#warned.has(problem)) console.warn(`mockFromSchemas: the state "${this.#name}" ${problem}`)
    this.#warned.add(problem)
  }

  #use<T>(work: (storage: Storage) => T): T | undefined {
    try {
      return isInNodeAlone() ? undefined : work(localStorage)
    } catch (error) {
      this.#warn(
        isFull(error)
          ? 'is too large for the browser. Changes from here on last only until a reload.'
          : 'is not kept, because there is no localStorage here.',
      )
      return undefined
    }
  }

  #storedRevision(): number {
    const text = this.#use((storage) => storage.getItem(this.#key))
    return Number(/"revision":(\d+)}$/.exec(text?.slice(-40) ?? '')?.[1] ?? 0)
  }

  #fileKey({ id }: FileNote): string {
    return `${this.#key}:file:${id}`
  }

  #take(text: string | null): void {
    const stored: Stored | undefined = text === null ? undefined : fromText(text)
    if (text === null) this.#data.clear()
    else restore(stored!, this.#data, this.#session)
    for (const { key } of stored?.tables ?? []) this.restored.add(key)
    this.#files = stored ? filesOf(stored) : []
    this.#revision = stored?.revision ?? 0
    this.#own = stored ? toText(snapshotOf(this.#data, this.#session)) : ''
    this.#seen = text
  }

  /** Gives whether it has replaced the records. `isSetUp` says that no declaration is still to come. */
  load(isSetUp: boolean): boolean {
    const before = this.#seen
    this.#isWaiting = false
    this.#use((storage) => {
      const text = storage.getItem(this.#key)
      try {
        if (text !== before) this.#take(text)
      } catch (error) {
        if (error instanceof UnknownResource && !isSetUp) return void (this.#isWaiting = true)
        this.#warn(
          `was set aside as "${this.#key}:set-aside", because ${reasonFor(error)}. The backend starts afresh.`,
        )
        this.#take(null)
        storage.removeItem(this.#key)
        storage.setItem(`${this.#key}:set-aside`, text!)
      }
    })
    return this.#seen !== before
  }

  #dropFile(storage: Storage, file: FileNote): void {
    storage.removeItem(this.#fileKey(file))
    this.#warn(
      `has no room in the browser for the file "${file.name}", which lasts only until a reload. The rest is kept.`,
    )
  }

  #saveFiles(storage: Storage, files: FileNote[]): void {
    const [before, now] = [this.#files, files].map((all) => new Set(all.map(({ id }) => id)))
    for (const file of this.#files) if (!now!.has(file.id)) storage.removeItem(this.#fileKey(file))
    this.#files = files
    for (const file of files.filter(({ id }) => !before!.has(id))) {
      const content = this.#data.files.contents.get(file.id)
      try {
        if (ArrayBuffer.isView(content)) storage.setItem(this.#fileKey(file), toBase64(content))
      } catch (error) {
        if (!isFull(error)) throw error
        this.#dropFile(storage, file)
      }
    }
  }

  /** The records matter more than any file, so the largest files make room for them. */
  #saveRecords(storage: Storage, text: string): void {
    try {
      storage.setItem(this.#key, text)
    } catch (error) {
      const sizeOf = (file: FileNote): number => storage.getItem(this.#fileKey(file))?.length ?? 0
      const [largest] = this.#files.filter(sizeOf).toSorted((a, b) => sizeOf(b) - sizeOf(a))
      if (!isFull(error) || !largest) throw error
      this.#data.files.contents.set(largest.id, this.bytesOf(largest)!)
      this.#dropFile(storage, largest)
      this.#saveRecords(storage, text)
    }
  }

  save(): void {
    if (this.#isWaiting) return
    this.#use((storage) => {
      const snapshot = snapshotOf(this.#data, this.#session)
      const own = toText(snapshot)
      if (own === this.#own) return
      // By the clock, so that it goes on growing after a reset.
      const revision = Math.max(this.#revision + 1, Date.now())
      const text = `${own.slice(0, -1)},"revision":${revision}}`
      this.#saveFiles(storage, filesOf(snapshot))
      this.#saveRecords(storage, text)
      this.#seen = text
      this.#own = own
      this.#revision = revision
    })
  }

  bytesOf(file: FileNote): Bytes | undefined {
    const text = this.#use((storage) => storage.getItem(this.#fileKey(file)))
    return typeof text === 'string' ? fromBase64(text) : undefined
  }

  forget(): void {
    this.#use((storage) => {
      // Another tab may have added files that this one has not seen.
      const ofFiles = Object.keys(storage).filter((key) => key.startsWith(`${this.#key}:file:`))
      for (const key of [this.#key, ...ofFiles, ...this.#files.map((file) => this.#fileKey(file))])
        storage.removeItem(key)
    })
    this.restored.clear()
    this.#seen = null
    this.#own = ''
    this.#files = []
  }
}
