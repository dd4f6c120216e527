import { delay } from 'msw'
import { mock, mockAll } from 'request-group/mock'
import { AddTask, api, GetMe, ListTasks, Refresh, SaveTask } from './api'

export function createHandlers() {
  let tasks = [
    { id: 1, title: 'Write the manual', done: false },
    { id: 2, title: 'Ship it', done: false },
  ]
  return mockAll(api, [
    mock(api, Refresh, { token: 'fresh' }),
    mock(api, GetMe, async ({ request }) => {
      await delay(300)
      return request.headers.has('authorization')
        ? { name: 'Ada', teamId: 7 }
        : new Response(null, { status: 401 })
    }),
    mock(api, ListTasks, () => tasks),
    mock(api, AddTask, ({ body }) => tasks[tasks.push({ id: tasks.length + 1, ...body }) - 1]),
    mock(api, SaveTask, async ({ body, reply }) => {
      await delay(600)
      if (body.id === 2 && !tasks[0].done) return reply(409, { title: 'The manual comes first.' })
      tasks = tasks.map((task) => (task.id === body.id ? body : task))
      return body
    }),
  ])
}
