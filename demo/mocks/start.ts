import { mockFetch } from 'request-group/mock'
import { startWorker } from 'request-group/mock/worker'
import { transport } from '../api/client.ts'
import { createHandlers } from './handlers.ts'

export type Backend = { kind: 'worker' | 'in-page' | 'network'; reset?(): void }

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
  if (new URLSearchParams(location.search).get('mocks') === 'off') return { kind: 'network' }
  try {
    const handlers = createHandlers({ persist, holdsStreams: canTransferStreams() })
    await startWorker(handlers, { quiet: true, onUnhandledFrame: 'bypass' })
    return { kind: 'worker', reset: handlers.reset }
  } catch (error) {
    console.warn(error)
    const handlers = createHandlers({ persist })
    transport.fetch = mockFetch(handlers)
    return { kind: 'in-page', reset: handlers.reset }
  }
}
