import { Worker } from 'node:worker_threads'
import type { MessagePort } from 'node:worker_threads'

/**
 * Runs a sibling module in a new thread. It is imported from a one-line script, because a thread
 * inherits the process's flags: loaders, which it needs, but also `--input-type`, which rules out a file.
 */
export function startThread(
  name: 'supervisor' | 'worker',
  workerData: object,
  transferList: MessagePort[],
): Worker {
  const url = import.meta.url.replace(/thread(\.\w+)$/, `${name}$1`)
  if (url === import.meta.url)
    throw new Error('request-group/blocking needs its own files. Mark it as external in your bundler.')
  return new Worker(`import(${JSON.stringify(url)})`, { eval: true, workerData, transferList })
}
