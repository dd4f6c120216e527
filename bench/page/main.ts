// Asks the server for the next step of `work`, runs it, and reports back.
import * as work from './work.ts'

const realFetch = fetch
const steps = { ...work }

for (let outcome = {}; ;) {
  const reply = await realFetch('/next', { method: 'POST', body: JSON.stringify(outcome) })
  const { step, args }: { step: keyof typeof work; args: unknown[] } = await reply.json()
  try {
    outcome = { result: await Reflect.apply(steps[step], undefined, args) }
  } catch (error) {
    outcome = { error: `${error}` }
  }
}
