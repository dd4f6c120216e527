import { ApiRequest, bearer, exponential, requestGroup } from 'request-group'
import { devtools } from 'request-group/devtools'
import * as z from 'zod'
import { toast } from './toast'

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

export class AddTask extends ApiRequest<typeof AddTask> {
  static readonly method = 'POST'
  static readonly path = '/teams/{teamId}/tasks'
  static readonly body = Task.omit({ id: true })
  static readonly response = Task
}

export class SaveTask extends ApiRequest<typeof SaveTask> {
  static readonly method = 'PUT'
  static readonly path = '/teams/{teamId}/tasks/{id}'
  static readonly body = Task
  static readonly response = Task
}

export class Refresh extends ApiRequest<typeof Refresh> {
  static readonly method = 'POST'
  static readonly path = '/session'
  static readonly response = z.object({ token: z.string() })
}

let token: string | undefined

const group = requestGroup(
  {
    // Playwright loads this module in Node, where there is no `import.meta.env`.
    baseUrl: import.meta.env?.VITE_API_URL ?? '/api',
    errors: { 409: z.object({ title: z.string() }) },
    // One toast for every call that fails, after its retries.
    onError: (error) =>
      toast(
        error.kind === 'api' && error.status === 409 ? error.body.title : 'That did not work. Try again.',
      ),
    retry: exponential(),
    auth: bearer(() => token, {
      refresh: async (client) => (await client.send(new Refresh())).token,
      save: (fresh) => (token = fresh),
    }),
  },
  [GetMe, ListTasks, AddTask, SaveTask, Refresh],
)

// A production build drops the devtools.
export const api = import.meta.env?.DEV ? devtools(group) : group
