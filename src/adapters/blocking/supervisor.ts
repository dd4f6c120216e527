// A blocked thread gets no events, so it cannot see its worker die. This thread watches for it.
import { workerData } from 'node:worker_threads'
import type { MessagePort } from 'node:worker_threads'
import { cloneable, ring } from './messages.ts'
import type { Setup } from './messages.ts'
import { startThread } from './thread.ts'

const { obituary, ...setup } = workerData as Setup & { obituary: MessagePort }

function report(cause: unknown): void {
  // What the `error` event carries only looks like an error, and a clone would drop its message.
  const native = cause instanceof Error && Object.assign(new Error(cause.message), { stack: cause.stack })
  obituary.postMessage(native || cloneable(cause))
  ring(setup.bell)
}

try {
  startThread('worker', setup, [setup.port])
    .on('error', report)
    .on('exit', (code) =>
      report(new Error(`it exited with code ${code}, or waits for something that never comes`)),
    )
} catch (cause) {
  report(cause)
}
