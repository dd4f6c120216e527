// A program on a backend that remembers.
import { mockFetch } from 'request-group/mock'
import { fake, mockFromSchemas } from 'request-group/mock/generate'
import { AddTask, api, DeleteTask, EditTask, GetTask, ListComments, ListTasks } from './tasks.js'

const baseUrl = 'http://localhost/api'
const handlers = mockFromSchemas(api, { stateful: true, baseUrl })
const { send, trySend } = api.with({ baseUrl, fetch: mockFetch(handlers) })
const titles = async (query = {}) => (await send(new ListTasks({ query }))).map(({ title }) => title)

const generated = await send(new ListTasks({ query: {} }))
const tasks = handlers.items(ListTasks)
tasks.splice(0, Infinity, fake(GetTask, { id: 7, title: 'Sweep', state: 'closed' }))
handlers.items(ListComments, { id: 7 }).splice(0, Infinity, { id: 1, text: 'Done' })

const added = await send(new AddTask({ body: { title: 'Dust', state: 'open' } }))
const params = { id: added.id }
await send(new EditTask({ params, body: { title: 'Mop' } }))
const edited = await send(new GetTask({ params }))
const lists = [await titles(), await titles({ state: 'open' }), await titles({ limit: 1, offset: 0 })]
const comments = [
  await send(new ListComments({ params: { id: 7 } })),
  await send(new ListComments({ params })),
]

await send(new DeleteTask({ params }))
const gone = await trySend(new GetTask({ params }))
const left: string[] = tasks.map(({ title }) => title)
handlers.reset()

console.log(
  JSON.stringify({
    generated,
    added,
    edited,
    lists,
    comments,
    gone: !gone.ok && gone.error.kind === 'api' && gone.error.status,
    left,
    afterReset: await send(new ListTasks({ query: {} })),
    resources: handlers.resources.map(({ path, id, endpoints }) => ({ path, id, endpoints })),
    listedBy: handlers.resources[0]?.classes.list === ListTasks,
    stateless: handlers.stateless,
    unserved: handlers.unserved,
  }),
)
