import type { ErrorPayload, WebSocketServer } from 'vite'

/** Shows one plug-in's problem, or with `undefined` takes it back. */
type Show = (owner: object, problem: string | undefined) => void

/** A page has one overlay, so a server's plug-ins share it. */
const overlays = new WeakMap<WebSocketServer, Show>()

function newOverlay(ws: WebSocketServer): Show {
  const problems = new Map<object, string>()
  const payload = (): ErrorPayload => ({
    type: 'error',
    err: { message: [...problems.values()].join('\n\n'), stack: '', plugin: 'request-group' },
  })
  ws.on('connection', (socket) => {
    if (problems.size > 0) socket.send(JSON.stringify(payload()))
  })

  return (owner, problem) => {
    if (problem !== undefined) problems.set(owner, problem)
    else if (!problems.delete(owner)) return
    // With no page open, Vite would keep the error for the next one, even once it is mended.
    if (ws.clients.size === 0) return
    // Any update closes the overlay.
    ws.send(problems.size > 0 ? payload() : { type: 'update', updates: [] })
  }
}

export function overlayOf(ws: WebSocketServer): Show {
  if (!overlays.has(ws)) overlays.set(ws, newOverlay(ws))
  return overlays.get(ws)!
}
