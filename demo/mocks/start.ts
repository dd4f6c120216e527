import { mockFetch } from 'request-group/mock'
import { startWorker } from 'request-group/mock/worker'
import { transport } from '../api/client.ts'
import { createHandlers } from './handlers.ts'

export type Backend = 'worker' | 'in-page' | 'network'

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
  if (new URLSearchParams(location.search).get('mocks') === 'off') return 'network'
  try {
    await startWorker(createHandlers({ holdsStreams: canTransferStreams() }), {
      quiet: true,
      onUnhandledFrame: 'bypass',
    })
    return 'worker'
  } catch (error) {
    console.warn(error)
    transport.fetch = mockFetch(createHandlers())
    return 'in-page'
  }
}
