import { skipToken, useMutation, useQuery, useQueryClient, useSuspenseQuery } from '@tanstack/react-query'
import { mutationOptions, queryKey, queryOptions } from 'request-group/query'
import { api, GetMe, ListTasks, SaveTask, type Task } from './api'
import { NewTask } from './new-task'
import { useToast } from './toast'

export function Toast() {
  const message = useToast()
  return message && <p role="alert">{message}</p>
}

export function App() {
  const { data: me } = useSuspenseQuery(queryOptions(api, new GetMe()))
  // A dependent query: it waits until there is a team.
  const list = me.teamId === null ? undefined : new ListTasks({ params: { teamId: me.teamId } })
  const { data: tasks } = useQuery(queryOptions(api, list ?? skipToken))
  return (
    <>
      <h1>Tasks of {me.name}</h1>
      {!list && <p>Join a team to see its tasks.</p>}
      {list && tasks && <Tasks list={list} tasks={tasks} />}
      {me.teamId !== null && <NewTask teamId={me.teamId} />}
    </>
  )
}

function Tasks({ list, tasks }: { list: ListTasks; tasks: Task[] }) {
  const client = useQueryClient()
  const key = queryKey(api, list)
  const { mutate } = useMutation({
    ...mutationOptions(api, SaveTask),
    // An optimistic update: the list changes at once, and changes back if the server refuses.
    async onMutate({ body }) {
      await client.cancelQueries({ queryKey: key })
      const before = client.getQueryData(key)
      client.setQueryData(key, (all) => all?.map((task) => (task.id === body.id ? body : task)))
      return before
    },
    onError: (_error, _input, before) => client.setQueryData(key, before),
  })

  return (
    <ul>
      {tasks.map((task) => (
        <li key={task.id}>
          <label>
            <input
              type="checkbox"
              checked={task.done}
              onChange={() =>
                mutate({ params: { ...list.input.params, id: task.id }, body: { ...task, done: !task.done } })
              }
            />{' '}
            {task.title}
          </label>
        </li>
      ))}
    </ul>
  )
}
