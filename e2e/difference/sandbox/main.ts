// A process that runs programs on one version: `main.ts <bundle> <programs.json> <results.json>`.
import { readFileSync, writeFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { installClock, runOnClock } from './clock.ts'
import { toolsFor } from './tools.ts'
import type { Seen } from './tools.ts'

const [bundle, input, output] = process.argv.slice(2) as [string, string, string]
installClock()
const { QueryClient, QueryObserver, InfiniteQueryObserver, MutationObserver, skipToken } =
  await import('@tanstack/query-core')
const { http, HttpResponse } = await import('msw')
const scope = {
  ...(await import(pathToFileURL(bundle).href)),
  z: await import('zod'),
  v: await import('valibot'),
  QueryClient,
  QueryObserver,
  InfiniteQueryObserver,
  MutationObserver,
  skipToken,
  http,
  HttpResponse,
}
globalThis.fetch = () => Promise.reject(new Error('own global fetch'))
for (const level of ['log', 'info', 'debug', 'warn', 'error'] as const) console[level] = () => {}

let tools = toolsFor({})
process.on('unhandledRejection', () => tools.count('unhandled rejection'))

const results: Record<string, Seen> = {}
const countUncaught = () => tools.count('uncaught error')
for (const { id, source } of JSON.parse(readFileSync(input, 'utf8'))) {
  const seen: Seen = { program: 'has not ended' }
  tools = toolsFor(seen)
  const names = { ...scope, ...tools }
  const program = new Function(...Object.keys(names), `'use strict'; return (async () => {\n${source}\n})()`)
  process.on('uncaughtException', countUncaught)
  await runOnClock(() =>
    program(...Object.values(names)).then(
      () => tools.see('program', 'ended'),
      (error: Error) => tools.see('program', `threw ${error.name}`),
    ),
  )
  process.off('uncaughtException', countUncaught)
  results[id] = structuredClone(seen)
}
writeFileSync(output, JSON.stringify(results))
process.exit()
