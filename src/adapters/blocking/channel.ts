import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads'
import type { Answer, Job, Question } from './messages.ts'
import { startThread } from './thread.ts'

export interface Channel {
  /** Blocks until the worker answers. Throws if the job cannot be cloned, or if the worker dies. */
  ask(job: Job | Question): Answer
  alive: boolean
}

export function openChannel(moduleUrl: string, exportName: string): Channel {
  const jobs = new MessageChannel()
  const deaths = new MessageChannel()
  const bell = new Int32Array(new SharedArrayBuffer(4))
  const setup = { moduleUrl, exportName, port: jobs.port2, obituary: deaths.port2, bell }
  startThread('supervisor', setup, [jobs.port2, deaths.port2]).unref()

  const channel: Channel = {
    alive: true,
    ask(job) {
      jobs.port1.postMessage(job)
      for (;;) {
        const rung = Atomics.load(bell, 0)
        const answer = receiveMessageOnPort(jobs.port1)
        if (answer) return answer.message
        const death = receiveMessageOnPort(deaths.port1)
        if (death) {
          channel.alive = false
          const cause = death.message
          throw new Error(`blocking: the worker for ${moduleUrl} failed: ${cause?.message ?? cause}`, {
            cause,
          })
        }
        Atomics.wait(bell, 0, rung)
      }
    },
  }
  return channel
}
