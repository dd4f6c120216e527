import { mockFetch } from 'request-group/mock'
import { startWorker } from 'request-group/mock/worker'
import { createHandlers } from './handlers.ts'
import { overSlowLine } from './slow-line.ts'

export interface Backend {
  kind: 'starting' | 'worker' | 'in-page' | 'network' | 'failed'
  fetch?(request: Request): Promise<Response>
  reset?(): void
}

const persist = 'tracker'

/** Where a stream cannot be handed to a worker, MSW waits for its end. */
function canTransferStreams(): boolean {
  const stream = new ReadableStream()
  try {
    return !!structuredClone(stream, { transfer: [stream] })
  } catch {
    return false
  }
}

export async function startBackend(): Promise<Backend> {
  try {
    const handlers = createHandlers({ persist, holdsStreams: canTransferStreams() })
    await startWorker(overSlowLine(handlers), { quiet: true, onUnhandledFrame: 'bypass' })
    return { kind: 'worker', reset: handlers.reset }
  } catch (error) {
    console.warn(error)
    const handlers = createHandlers({ persist })
    return { kind: 'in-page', fetch: mockFetch(overSlowLine(handlers)), reset: handlers.reset }
  }
}
