// Loads the user's group and runs its calls.
import { Console } from 'node:console'
import { writeSync } from 'node:fs'
import { Writable } from 'node:stream'
import { workerData } from 'node:worker_threads'
import { InvalidRequestError } from '../../core/errors.ts'
import type { Client } from '../../core/request/contract.ts'
import { identityOf } from '../../core/request/identity.ts'
import { withInput } from '../../core/request/with-input.ts'
import { lineageOf } from './lineage.ts'
import { cloneable, packError, ring } from './messages.ts'
import type { Answer, Job, Question, Setup } from './messages.ts'

const { moduleUrl, exportName, port, bell } = workerData as Setup

function directTo(descriptor: number): Writable {
  return new Writable({
    write(chunk: Buffer, _, done) {
      try {
        for (let written = 0; written < chunk.length;) written += writeSync(descriptor, chunk, written)
      } catch {
        // As with any console, a full or closed pipe loses the line and fails nothing.
      }
      done()
    },
  })
}
// A thread's output goes through the main thread, which is blocked and may exit before it shows it.
globalThis.console = new Console(directTo(1), directTo(2))

const api: Client | undefined = (await import(moduleUrl))[exportName]
if (typeof api?.trySend !== 'function')
  throw new TypeError(`the module has no client exported as "${exportName}"`)
const members = new Map(api.requests.map((member) => [identityOf(member), member]))

async function answer({ identity, input, settings, target }: Job): Promise<Answer> {
  const member = members.get(identity)
  if (!member) return { error: packError(new InvalidRequestError('not in this group', target)) }
  const result = await api!.trySend(withInput(member, input), settings)
  if (!result.ok) return { error: packError(result.error) }
  return { data: result.data, status: result.status, headers: [...result.headers] }
}

function depthOfMember({ depthOf }: Question): Answer {
  const member = members.get(depthOf)
  return { data: member && lineageOf(member).length - 1, status: 200, headers: [] }
}

port.on('message', async (job: Job | Question) => {
  // A call that can never settle now ends the thread, which the supervisor reports.
  port.unref()
  try {
    port.postMessage('depthOf' in job ? depthOfMember(job) : await answer(job))
  } catch (thrown) {
    port.postMessage({ thrown: cloneable(thrown) })
  }
  port.ref()
  ring(bell)
})
