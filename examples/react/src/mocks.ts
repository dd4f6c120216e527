import { delay } from 'msw'
import { mock } from 'request-group/mock'
import { mockFromSchemas } from 'request-group/mock/generate'
import { api, GetMe, ListTasks, SaveTask, type Task } from './api'

/** The tasks are a resource, which the generated backend keeps. Only this app's own rules are written by hand. */
export function createHandlers() {
  const isTooEarly = ({ body }: { body: Task }) => body.id === 2 && body.done && !tasks[0].done
  const handlers = mockFromSchemas(api, {
    stateful: true,
    mocks: [
      mock(api, GetMe, async ({ request }) => {
        await delay(300)
        return request.headers.has('authorization')
          ? { name: 'Ada', teamId: 7 }
          : new Response(null, { status: 401 })
      }),
      mock(
        api,
        SaveTask,
        ({ reply }) => delay(600).then(() => reply(409, { title: 'The manual comes first.' })),
        {
          match: isTooEarly,
        },
      ),
    ],
  })
  const tasks: Task[] = handlers.items(ListTasks, { teamId: 7 })
  tasks.splice(
    0,
    Infinity,
    { id: 1, title: 'Write the manual', done: false },
    { id: 2, title: 'Ship it', done: false },
  )
  return handlers
}
