// A program whose snapshots hold generated values.
import { fake } from 'request-group/mock/generate'
import type { Faked } from 'request-group/mock/generate'
import { AddTask, GetTask, ListTasks, Task } from './tasks.js'

const task: Faked<typeof GetTask> = fake(GetTask)

console.log(
  JSON.stringify({
    task,
    seeded: fake(Task, {}, { seed: 5 }),
    merged: fake(GetTask, { id: 3, owner: { city: 'Oslo' } }),
    listed: fake(ListTasks, [{ title: 'One' }, { title: 'Two' }]).map(({ title }) => title),
    refusal: fake(AddTask, { reason: 'Too long' }, { status: 422 }),
  }),
)
