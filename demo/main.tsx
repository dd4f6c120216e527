import { signal } from '@preact/signals'
import { render } from 'preact'
import { transport } from './api/client.ts'
import type { Backend } from './mocks/start.ts'
import { App } from './ui/app.tsx'
import { resumeSession } from './ui/session.ts'

async function start(): Promise<Backend> {
  if (new URLSearchParams(location.search).get('mocks') === 'off') return { kind: 'network' }
  const { startBackend } = await import('./mocks/start.ts')
  return startBackend()
}

// The page waits for nothing. Its calls wait for the mocks.
const backend = signal<Backend>({ kind: 'starting' })
const started = start().then(
  (ready) => (backend.value = ready),
  (error) => {
    backend.value = { kind: 'failed' }
    throw error
  },
)
transport.fetch = async (request) => ((await started).fetch ?? fetch)(request)

resumeSession()
const root = document.querySelector('#app')!
root.replaceChildren()
render(<App backend={backend} />, root)
