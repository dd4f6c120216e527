// node --expose-gc measure.ts MODULE deep|wide valid|invalid. It prints the cost of each size, or why it has none.
import { GCProfiler, getHeapStatistics } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { median } from '../rounds.ts'
import { REPLIES } from './trees.ts'

export interface Cost {
  milliseconds: number
  /** All that is allocated, whether or not it is kept. */
  bytes: number
}

const CAP_SECONDS = 1
const ROUNDS = 7
const ROUND_MILLISECONDS = 15

const [file, growth, validity] = process.argv.slice(2) as [string, keyof typeof REPLIES, string]
const { schema } = await import(file)

function validating(times: number): () => void {
  const reply = REPLIES[growth](times, validity === 'valid')
  return () => {
    const verdict = schema['~standard'].validate(reply)
    // Zod tries again asynchronously where its own code throws.
    if (verdict instanceof Promise) throw new Error('it gives a promise')
    if (!verdict.issues !== (validity === 'valid')) throw new Error('it gives the wrong answer')
  }
}

/** Processor time, so that other programs on the machine count for less. */
function timeOf(validate: () => void): number {
  const [start, before] = [performance.now(), process.threadCpuUsage()]
  let count = 0
  for (; count === 0 || performance.now() - start < ROUND_MILLISECONDS; count++) validate()
  const { user, system } = process.threadCpuUsage(before)
  return (user + system) / 1000 / count
}

/** Over several runs, since the heap's size is known only to some kilobytes. */
function allocatedBy(validate: () => void, count: number): number {
  gc!()
  const profiler = new GCProfiler()
  profiler.start()
  const before = getHeapStatistics().used_heap_size
  for (let run = 0; run < count; run++) validate()
  const held = getHeapStatistics().used_heap_size - before
  const freed = profiler
    .stop()
    .statistics.map(
      (one) => one.beforeGC.heapStatistics.usedHeapSize - one.afterGC.heapStatistics.usedHeapSize,
    )
  return freed.reduce((sum, bytes) => sum + bytes, held) / count
}

try {
  const sizes = [1, 10].map(validating)
  for (const validate of sizes) runInNewContext('validate()', { validate }, { timeout: CAP_SECONDS * 1000 })
  // The first rounds warm up.
  const rounds = Array.from({ length: 2 * ROUNDS }, () => sizes.map(timeOf)).slice(ROUNDS)
  const costs = sizes.map((validate, index): Cost => {
    const milliseconds = median(rounds.map((round) => round[index]!))
    return { milliseconds, bytes: allocatedBy(validate, Math.ceil(ROUND_MILLISECONDS / milliseconds)) }
  })
  console.log(JSON.stringify(costs))
} catch (error: any) {
  const isLate = error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT'
  console.log(JSON.stringify(isLate ? `over ${CAP_SECONDS} s` : `fails: ${error.message}`))
  process.exit()
}
