import { render } from 'preact'
import { createFaults } from './mocks/faults.ts'
import { startBackend } from './mocks/start.ts'
import { App } from './ui/app.tsx'

const faults = createFaults()
const backend = await startBackend(faults)
const root = document.querySelector('#app')!
root.replaceChildren()
render(<App backend={backend} faults={faults} />, root)
