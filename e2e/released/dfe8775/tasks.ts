import { ApiRequest, requestGroup } from 'request-group'
import { z } from 'zod'

export const Task = z.object({
  id: z.number().int().positive(),
  title: z.string().min(1),
  state: z.enum(['open', 'closed']),
  owner: z.object({ id: z.uuid(), city: z.string() }),
})
const Comment = z.object({ id: z.number().int().positive(), text: z.string() })
const Problem = z.object({ reason: z.string() })
const ById = z.object({ id: z.number() })

export class ListTasks extends ApiRequest<typeof ListTasks> {
  static readonly method = 'GET'
  static readonly path = '/tasks'
  static readonly query = z.object({
    state: Task.shape.state.optional(),
    limit: z.number().optional(),
    offset: z.number().optional(),
  })
  static readonly response = z.array(Task)
}

export class AddTask extends ApiRequest<typeof AddTask> {
  static readonly method = 'POST'
  static readonly path = '/tasks'
  static readonly body = Task.pick({ title: true, state: true })
  static readonly response = Task
  static readonly errors = { 422: Problem }
}

export class GetTask extends ApiRequest<typeof GetTask> {
  static readonly method = 'GET'
  static readonly path = '/tasks/{id}'
  static readonly params = ById
  static readonly response = Task
  static readonly errors = { 404: Problem }
}

export class EditTask extends ApiRequest<typeof EditTask> {
  static readonly method = 'PATCH'
  static readonly path = '/tasks/{id}'
  static readonly params = ById
  static readonly body = AddTask.body.partial()
  static readonly response = Task
}

export class DeleteTask extends ApiRequest<typeof DeleteTask> {
  static readonly method = 'DELETE'
  static readonly path = '/tasks/{id}'
  static readonly params = ById
}

export class ListComments extends ApiRequest<typeof ListComments> {
  static readonly method = 'GET'
  static readonly path = '/tasks/{id}/comments'
  static readonly params = ById
  static readonly response = z.array(Comment)
}

export class Ping extends ApiRequest<typeof Ping> {
  static readonly method = 'POST'
  static readonly path = '/ping'
}

export const api = requestGroup({ baseUrl: '/api' }, [
  ListTasks,
  AddTask,
  GetTask,
  EditTask,
  DeleteTask,
  ListComments,
  Ping,
])
