import { existsSync } from 'node:fs'
import { dirname, join, resolve, sep } from 'node:path'
import type { Logger, Plugin, ResolvedConfig } from 'vite'
import { isPlain } from '../../core/values/kinds.ts'
import { required } from '../commands/command.ts'
import { ownConfig, settledConfig } from '../commands/import-config.ts'
import type { ImportConfig } from '../commands/import-config.ts'
import { ImportWatcher } from '../commands/import-watcher.ts'
import { overlayOf } from './overlay.ts'

const NAME = 'request-group'

function configAt(root: string, given: ImportConfig): ImportConfig {
  if (!isPlain(given)) throw new TypeError('openapi() takes an object with spec and out')
  const config = ownConfig(given, 'openapi()', root)
  if (config.spec === '-') throw new TypeError('openapi(): spec must be a file or a URL')
  const [spec, out] = [required(config.spec, 'openapi(): spec'), required(config.out, 'openapi(): out')]
  return settledConfig({ ...config, spec, out })
}

/** Two imports into one folder would replace each other's files without end. */
function refuseSharedOut({ plugins, root }: ResolvedConfig, out: string): void {
  const sharing = plugins.filter(({ name, api }) => name === NAME && resolve(root, api.out) === resolve(out))
  if (sharing.length > 1) throw new Error(`openapi(): two plug-ins write to ${out}. Give each its own out.`)
}

function loggingWatcher(
  config: ImportConfig,
  logger: Logger,
  show?: (problem?: string) => void,
): ImportWatcher {
  return new ImportWatcher(() => config, {
    warned: (warning) => logger.warn(`[${NAME}] warning: ${warning}`),
    failed(problem) {
      // A build reports the error that it ends with.
      if (!show) return
      const message = `${problem}\nThe output in ${config.out} stays as it is until this is mended.`
      logger.error(`[${NAME}] error: ${message}`)
      show(message)
    },
    succeeded(summary) {
      logger.info(`[${NAME}] ${summary}`)
      show?.()
    },
  })
}

/**
 * A Vite plug-in that does what `request-group import` does: before a build, when the server starts, and whenever
 * the spec changes. Its paths start from Vite's root.
 */
export function openapi(config: ImportConfig): Plugin {
  let settled = configAt('.', config)
  let vite: ResolvedConfig
  let serving: ImportWatcher | undefined
  let building: ImportWatcher | undefined
  let firstUpdate: Promise<void> | undefined

  return {
    name: NAME,
    enforce: 'pre',
    api: { out: config.out },
    // The client and the server of one app are built from one import.
    sharedDuringBuild: true,

    configResolved(resolved) {
      if (resolved.root !== vite?.root) building = undefined
      vite = resolved
      settled = configAt(vite.root, config)
      firstUpdate = undefined
      refuseSharedOut(vite, settled.out)
    },

    async configureServer({ ws, watcher: files, config: { logger, server } }) {
      const overlay = overlayOf(ws)
      const watcher: ImportWatcher = loggingWatcher(settled, logger, (problem) => overlay(watcher, problem))
      serving = watcher
      await watcher.update()
      // As under `vitest run`.
      if (server.watch === null) return
      // No hook of every Vite tells which server has closed, and on a restart two are open.
      const close = files.close.bind(files)
      files.close = () => (watcher.stop(), close())
      void watcher.watch({ ref: false })
    },

    // With no output yet, Vite's own "failed to resolve" would hide the cause.
    resolveId(id, importer) {
      if (serving?.problem === undefined || !importer || existsSync(join(settled.out, 'index.ts'))) return
      if ((resolve(dirname(importer), id) + sep).startsWith(resolve(settled.out) + sep))
        this.error(serving.problem)
    },

    buildStart: {
      order: 'pre',
      sequential: true,
      async handler() {
        if (vite.command !== 'build') return
        const isNew = !building
        const watcher = (building ??= loggingWatcher(settled, vite.logger))
        if (this.meta.watchMode) {
          await watcher.update()
          for (const path of [...watcher.paths, resolve(settled.out, 'index.ts')]) this.addWatchFile(path)
          if (isNew) void watcher.watch({ ref: false })
        } else await (firstUpdate ??= watcher.update())
        // A stack would show only this package.
        if (watcher.problem !== undefined) this.error({ message: watcher.problem, stack: '' })
      },
    },

    closeWatcher() {
      building?.stop()
      building = undefined
    },
  }
}
