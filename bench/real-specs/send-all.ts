// Runs in a folder with the importer's output. It sends each class, with generated input, to a stub.
import { readFileSync } from 'node:fs'
import type { Client } from 'request-group'
import { mockFetch } from 'request-group/mock'
import { mockFromSchemas } from 'request-group/mock/generate'
import { codecOf } from '../../src/core/formats/json.ts'
import { samplerFor } from '../../src/testing/mock/generate/sampler.ts'
import { loadOutput } from '../load-output.ts'
import { judgeFor } from './judge.ts'

export interface Verdicts {
  right: number
  wrong: string[]
  noInput: string[]
  /** Milliseconds to set up generated mocks and get a reply from them. */
  firstMock: number
}

const BASE = 'http://127.0.0.1'
const api: Client = (await loadOutput()).api
const spec = JSON.parse(readFileSync(process.argv[2]!, 'utf8'))
const judge = judgeFor(spec)
const verdicts: Verdicts = { right: 0, wrong: [], noInput: [], firstMock: 0 }
console.warn = () => {}

async function inputFor(Class: any): Promise<Record<string, unknown>> {
  const input: Record<string, unknown> = {}
  for (const part of ['params', 'query', 'body']) {
    const sample = samplerFor(codecOf(Class[part]))
    if (typeof sample === 'string') throw new Error(sample)
    input[part] = await sample(Class.operation, {})
  }
  return input
}

// The classes are in the order of the spec.
const operations = Object.entries<any>(spec.paths ?? {}).flatMap(([path, given]) => {
  if (path.startsWith('x-')) return []
  const item = { ...judge.follow(given), ...given }
  const methods = Object.keys(item).filter((key) => /^(get|head|post|put|patch|delete|options)$/.test(key))
  return methods.map((method) => ({ path, item, method }))
})
if (operations.length !== api.requests.length) throw new Error('An operation has no class.')

for (const [index, Class] of (api.requests as any[]).entries()) {
  const { path, item, method } = operations[index]!
  const label = `${method.toUpperCase()} ${path}`
  const input = await inputFor(Class).catch(
    ({ message }) => void verdicts.noInput.push(`${label}: no input: ${message}`),
  )
  if (!input) continue

  let sent: Request | undefined
  const fetch = (request: Request): Response => ((sent = request), new Response())
  const problem = await api.sendRaw(new Class(input), { baseUrl: BASE, fetch }).then(
    () => judge.check(sent!, path, item, item[method], input),
    ({ message }) => `refused: ${message}`,
  )
  if (problem) verdicts.wrong.push(`${label}: ${problem}`)
  else verdicts.right++

  if (problem || verdicts.firstMock || !Class.response?.['~standard']) continue
  const start = performance.now()
  await api.trySend(new Class(input), {
    baseUrl: BASE,
    fetch: mockFetch(mockFromSchemas(api, { baseUrl: BASE })),
  })
  verdicts.firstMock = performance.now() - start
}
console.log(JSON.stringify(verdicts))
