import { ApiRequest, bearer, exponential, requestGroup, typed } from 'request-group'
import { devtools } from 'request-group/devtools'
import { z } from 'zod'

const Task = z.object({ id: z.number(), title: z.string(), done: z.boolean() })
export type Task = z.infer<typeof Task>

export class GetMe extends ApiRequest<typeof GetMe> {
  static readonly method = 'GET'
  static readonly path = '/me'
  static readonly response = z.object({ name: z.string(), teamId: z.number().nullable() })
}

export class ListTasks extends ApiRequest<typeof ListTasks> {
  static readonly method = 'GET'
  static readonly path = '/teams/{teamId}/tasks'
  static readonly response = z.array(Task)
}

export class SaveTask extends ApiRequest<typeof SaveTask> {
  static readonly method = 'PUT'
  static readonly path = '/tasks/{id}'
  static readonly body = Task
  static readonly response = Task
  static readonly errors = { 409: typed<{ title: string }>() }
}

export class Refresh extends ApiRequest<typeof Refresh> {
  static readonly method = 'POST'
  static readonly path = '/session'
  static readonly response = typed<{ token: string }>()
}

let token: string | undefined

const group = requestGroup(
  {
    // Playwright loads this module in Node, where there is no `import.meta.env`.
    baseUrl: import.meta.env?.VITE_API_URL ?? '/api',
    retry: exponential(),
    auth: bearer(() => token, {
      refresh: async (client) => (await client.send(new Refresh())).token,
      save: (fresh) => (token = fresh),
    }),
  },
  [GetMe, ListTasks, SaveTask, Refresh],
)

// A production build drops the devtools.
export const api = import.meta.env?.DEV ? devtools(group) : group
