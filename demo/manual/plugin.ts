import { extname } from 'node:path'
import type { Plugin } from 'vite'
import { renderManual } from './pages.ts'

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
}

/** Puts the manual under `manual/`, on the dev server and in the build. */
export function manual(): Plugin {
  return {
    name: 'manual',
    configureServer({ middlewares }) {
      middlewares.use('/manual', (request, response, next) => {
        const name = request.url!.replace(/^\/|\?.*/g, '') || 'index.html'
        const file = renderManual().get(name)
        if (file === undefined) return next()
        response.setHeader('content-type', TYPES[extname(name)]!).end(file)
      })
    },
    generateBundle() {
      for (const [name, source] of renderManual())
        this.emitFile({ type: 'asset', fileName: `manual/${name}`, source })
    },
  }
}
