// What the benchmark needs of an app, and what it keeps of the app's sweep.
import { readdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import type { Page } from '@playwright/test'
import type { Client } from 'request-group'
import type { SweepOptions } from '../../src/testing/playwright/sweep/types.ts'

/** The default export of each file in apps/. */
export interface RealApp {
  /** Installs the app if it is missing, and starts it on loopback with throw-away data. */
  start(): Promise<{ origin: string; close(): unknown }>
  api(origin: string): Client<any, any>
  /** A short happy path. It runs many times on one server, and must leave the same page each time. */
  flow(origin: string): (page: Page) => Promise<void>
  /** The benchmark measures the default judge, so an app cannot help it. */
  options?: Omit<SweepOptions, 'busy' | 'says' | 'check' | 'allow'>
}

export interface Swept {
  outcomes: {
    endpoint: string
    fault: string | number
    verdict: 'told' | 'unharmed' | 'unclear' | 'finding'
  }[]
  findings: { endpoint: string; fault: string | number; kind: string }[]
  notTried: { endpoint: string; fault: string | number; reason: string }[]
  /** The message of the sweep's error, if it had findings. */
  message?: string | undefined
  flowSeconds: number
  sweepSeconds: number
}

export interface SweptApp {
  app: string
  swept: Swept
}

export const RESULTS = join(import.meta.dirname, '../../test-results/real-apps')

/** Every app, or those that the variable APPS names, such as `APPS=node-red,verdaccio`. */
export function chosenApps(): string[] {
  const all = readdirSync(join(import.meta.dirname, 'apps')).map((file) => basename(file, '.ts'))
  const chosen = process.env.APPS?.match(/[^\s,]+/g) ?? all
  const unknown = chosen.find((name) => !all.includes(name))
  if (unknown) throw new Error(`APPS has the unknown app "${unknown}". Choose from ${all.join(', ')}.`)
  return chosen
}

/** The sweep's options that the variables PARALLEL and STRICT ask for. */
export function chosenOptions(): Pick<SweepOptions, 'parallel' | 'strict' | 'faults'> {
  const { PARALLEL, STRICT } = process.env
  if (PARALLEL && !/^[1-9]\d*$/.test(PARALLEL))
    throw new Error(`PARALLEL is "${PARALLEL}". Give a count, such as 4.`)
  if (STRICT && STRICT !== '1') throw new Error(`STRICT is "${STRICT}". Set it to 1, or leave it out.`)
  return {
    ...(PARALLEL && { parallel: Number(PARALLEL) }),
    ...(STRICT && { strict: true, faults: ['twice', 'late', 'network'] }),
  }
}
