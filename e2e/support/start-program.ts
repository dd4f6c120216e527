import { spawn } from 'node:child_process'
import type { SpawnOptionsWithoutStdio } from 'node:child_process'
import { createServer } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { listen } from './listen.ts'
import type { Listening } from './listen.ts'

/** Starts a program that serves HTTP on a free loopback port, and waits until it answers. */
export async function startProgram(
  command: string,
  argsFor: (port: string) => string[],
  optionsFor?: (port: string) => SpawnOptionsWithoutStdio,
): Promise<Listening> {
  const { origin, close: freePort } = await listen(createServer())
  freePort()
  // In a group of its own, so that its children end with it.
  const { port } = new URL(origin)
  const child = spawn(command, argsFor(port), { ...optionsFor?.(port), detached: true })
  let log = ''
  for (const output of [child.stdout, child.stderr])
    output.on('data', (chunk) => (log = (log + chunk).slice(-4000)))
  const close = (): void =>
    void (child.exitCode === null && child.signalCode === null && process.kill(-child.pid!))

  for (let tries = 0; tries < 600 && child.exitCode === null; tries++) {
    if (await fetch(origin).catch(() => false)) return { origin, close }
    await sleep(100)
  }
  close()
  throw new Error(`${command} did not start:\n${log}`)
}
