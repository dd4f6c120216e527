import { startWorker } from 'request-group/mock/worker'
import { api, CreateUser, ListUsers } from './api.ts'
import { handlers } from './mocks.ts'

const form = document.querySelector('form')!

async function showUsers(): Promise<void> {
  const users = await api.send(new ListUsers())
  const items = users.map(({ name }) => Object.assign(document.createElement('li'), { textContent: name }))
  document.querySelector('ul')!.replaceChildren(...items)
}

form.addEventListener('submit', async (event) => {
  event.preventDefault()
  const result = await api.trySend(new CreateUser({ body: { name: String(new FormData(form).get('name')) } }))
  document.querySelector('[role=alert]')!.textContent = result.ok ? '' : result.error.message
  if (result.ok) form.reset()
  await showUsers()
})

await startWorker(handlers, { quiet: true })
await showUsers()
