import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { expect, onTestFinished } from 'vitest'

/** Waits for what another process does in its own time. */
export const eventually = <T>(read: () => T) => expect.poll(read, { timeout: 60_000 })

/** Starts a program that runs until the test ends. */
export function inBackground(command: string, args: string[], cwd: string) {
  const child = spawn(command, args, { cwd, detached: true })
  const exit = once(child, 'close').then(([status]) => status as number | null)
  let output = ''
  let seen = 0
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk))

  function stop(signal: NodeJS.Signals): Promise<number | null> {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid!, signal)
    return exit
  }
  onTestFinished(async () => void (await stop('SIGKILL')))

  /** Waits for `text`, and gives all that was printed since the last call. */
  async function until(text: string): Promise<string> {
    await eventually(() => output.slice(seen)).toContain(text)
    return output.slice(seen, (seen = output.length))
  }
  return { until, stop, output: () => output }
}
