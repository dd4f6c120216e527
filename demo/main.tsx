import { render } from 'preact'
import { startBackend } from './mocks/start.ts'
import { App } from './ui/app.tsx'
import { resumeSession } from './ui/session.ts'

const backend = await startBackend()
await resumeSession()
const root = document.querySelector('#app')!
root.replaceChildren()
render(<App backend={backend} />, root)
