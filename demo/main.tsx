import { render } from 'preact'
import { startBackend } from './mocks/start.ts'
import { App } from './ui/app.tsx'

const backend = await startBackend()
const root = document.querySelector('#app')!
root.replaceChildren()
render(<App backend={backend} />, root)
