// What an import has read, so that a watcher can tell whether it would read the same now. Files are polled, which
// holds for a save by renaming, a link, a folder that is yet to be made and a container's mount alike.
import { statSync } from 'node:fs'
import { resolve } from 'node:path'

function stampOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false })
    return stats ? [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join() : 'missing'
  } catch {
    return 'unreadable'
  }
}

export class Inputs {
  readonly #stamps = new Map<string, string>()
  readonly #downloads: (() => Promise<boolean>)[] = []
  /** Ends the downloads. */
  readonly signal: AbortSignal | undefined

  constructor(signal?: AbortSignal) {
    this.signal = signal
  }

  /** Call it before the file is read, so that a save during the read counts as a change. */
  addFile(path: string): void {
    this.#stamps.set(resolve(path), stampOf(path))
  }

  addDownload(hasChanged: () => Promise<boolean>): void {
    this.#downloads.push(hasChanged)
  }

  get paths(): string[] {
    return [...this.#stamps.keys()]
  }

  /** Empty if no file has changed. Otherwise it is a text that stays the same once the files are at rest. */
  fileChanges(): string {
    return Array.from(this.#stamps, ([path, before]) => {
      const now = stampOf(path)
      return now === before ? '' : `${path} ${now}\n`
    }).join('')
  }

  async hasNewDownload(): Promise<boolean> {
    for (const hasChanged of this.#downloads) if (await hasChanged()) return true
    return false
  }
}
