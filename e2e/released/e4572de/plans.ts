// A program on the output for plans.yaml, imported with --dates. The test puts that output in ./api.
import { mockFetch } from 'request-group/mock'
import { fake, mockFromSchemas } from 'request-group/mock/generate'
import { AddPlan, api, client, GetPlan } from './api/index.js'
import type { PlanInput, Step } from './api/index.js'

const step: Step = {
  kind: 'group',
  steps: [{ kind: 'group', steps: [{ kind: 'task', at: new Date(1000) }] }],
}
const body: PlanInput = {
  title: 'Paint',
  due: new Date(0),
  price: { amount: 0.3, currency: 'EUR' },
  place: [1.5],
  step,
}
const timesIn = (one: Step): number[] =>
  one.kind === 'task' ? [one.at.getTime()] : one.steps.flatMap(timesIn)

const sent: unknown[] = []
const echo = client.with({
  async fetch(request: Request) {
    const plan = await request.json()
    sent.push(plan)
    return Response.json({ id: 1, ...plan })
  },
})
const added = await echo.send(new AddPlan({ body }))

const refusalOf = (change: object) =>
  echo.send(new AddPlan({ body: { ...body, ...change } })).then(
    () => 'sent',
    (error: Error) => /body\.\w+/.exec(error.message)?.[0],
  )
const refused = [
  await refusalOf({ price: { amount: 0.35 } }),
  await refusalOf({ price: { amount: 1, tip: 1 } }),
  await refusalOf({ place: [1, 2, 3] }),
  await refusalOf({ step: { kind: 'group', steps: [{ kind: 'other' }] } }),
]

const backend = client.with({ fetch: mockFetch(mockFromSchemas(api, { stateful: true })) })
const { id } = await backend.send(new AddPlan({ body }))
const kept = await backend.send(new GetPlan({ params: { id } }))
const faked = fake(GetPlan)

console.log(
  JSON.stringify({
    sent,
    read: [added.due.getTime(), timesIn(added.step)],
    refused,
    kept: [kept.title, kept.due.getTime(), kept.price, timesIn(kept.step)],
    faked: [faked.title, faked.due instanceof Date],
  }),
)
