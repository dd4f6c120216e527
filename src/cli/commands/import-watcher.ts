// Keeps the output in step with what it is made from, for `--watch` and for the Vite plug-in.
import { setTimeout as sleep } from 'node:timers/promises'
import { printable } from '../../testing/source-text.ts'
import { removeLeftovers } from '../openapi/output.ts'
import { Inputs } from '../openapi/read/inputs.ts'
import { problemOf } from './command.ts'
import type { ImportConfig } from './import-config.ts'
import { importOnce, upToDate, wrote } from './import-once.ts'

const FILE_POLL_MS = 250
/** A file counts as saved once it has not changed for this long. */
const REST_MS = 100
/** From the end of one round of downloads to the start of the next. */
const URL_POLL_MS = 2000

/** It hears only what is new, and each text is fit to print. */
export interface Listener {
  warned(warning: string): void
  failed(problem: string): void
  /** The first import, one that wrote something, or the first after a failure. */
  succeeded(summary: string): void
}

export class ImportWatcher {
  readonly #loadConfig: (inputs: Inputs) => ImportConfig | Promise<ImportConfig>
  readonly #listener: Listener
  readonly #stopped = new AbortController()
  #config: ImportConfig | undefined
  #configInputs = new Inputs()
  #specInputs = new Inputs()
  #warnings = new Set<string>()
  #askedAt = 0
  #turn: Promise<void> | undefined
  #hasSucceeded = false
  /** Why the last import failed, if it did. */
  problem: string | undefined

  constructor(loadConfig: (inputs: Inputs) => ImportConfig | Promise<ImportConfig>, listener: Listener) {
    this.#loadConfig = loadConfig
    this.#listener = listener
  }

  get paths(): string[] {
    return [...this.#configInputs.paths, ...this.#specInputs.paths]
  }

  /** Imports, unless nothing has changed since the last time. Turns never overlap. */
  update(asksUrls = true): Promise<void> {
    this.#turn = this.#turn?.then(() => this.#importIfChanged(asksUrls)) ?? this.#import()
    return this.#turn
  }

  /** Updates until `stop`. Its timers do not keep the process alive unless `ref` says so. */
  async watch({ ref }: { ref: boolean }): Promise<void> {
    while (await this.#pause(FILE_POLL_MS, ref)) {
      let changes = this.#fileChanges()
      for (let before = ''; changes !== before && (await this.#pause(REST_MS, ref));)
        [before, changes] = [changes, this.#fileChanges()]
      const isDue = performance.now() - this.#askedAt >= URL_POLL_MS
      if (changes || isDue) await this.update(isDue)
    }
  }

  /** Nothing is written or said after this. */
  stop(): void {
    this.#stopped.abort()
  }

  #pause(ms: number, ref: boolean): Promise<boolean> {
    return sleep(ms, true, { ref, signal: this.#stopped.signal }).catch(() => false)
  }

  #fileChanges(): string {
    return this.#configInputs.fileChanges() + this.#specInputs.fileChanges()
  }

  async #importIfChanged(asksUrls: boolean): Promise<void> {
    if (this.#fileChanges() || (asksUrls && (await this.#specInputs.hasNewDownload()))) await this.#import()
    else if (asksUrls) this.#askedAt = performance.now()
  }

  async #currentConfig(): Promise<ImportConfig> {
    if (!this.#config || this.#configInputs.fileChanges()) {
      this.#config = undefined
      this.#configInputs = new Inputs()
      this.#config = await this.#loadConfig(this.#configInputs)
    }
    return this.#config
  }

  async #import(): Promise<void> {
    const { signal } = this.#stopped
    if (signal.aborted) return
    this.#specInputs = new Inputs(signal)
    const warnings = new Set<string>()
    const warn = (lines: string[]): void => {
      for (const line of lines) {
        if (!this.#warnings.has(line)) this.#listener.warned(printable(line))
        this.#warnings.add(line)
        warnings.add(line)
      }
    }
    try {
      const config = await this.#currentConfig()
      const { files, classCount, hasWritten } = await importOnce(config, warn, this.#specInputs)
      if (!config.check) removeLeftovers(config.out, files)
      this.#warnings = warnings
      this.#succeed(hasWritten ? wrote(classCount, config.out) : upToDate(config.out), hasWritten)
    } catch (error: any) {
      if (!signal.aborted) this.#fail(problemOf(error) ?? `${error?.stack ?? error}`)
    }
    this.#askedAt = performance.now()
  }

  #succeed(summary: string, hasWritten: boolean): void {
    const isMended = this.problem !== undefined
    this.problem = undefined
    if (isMended) this.#listener.succeeded(`The problem is gone. ${summary}`)
    else if (hasWritten || !this.#hasSucceeded) this.#listener.succeeded(summary)
    this.#hasSucceeded = true
  }

  #fail(problem: string): void {
    if (problem === this.problem) return
    this.problem = problem
    this.#listener.failed(problem)
  }
}
