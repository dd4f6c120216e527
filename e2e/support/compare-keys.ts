// Holds a spec's output with --keys camel to its output without: what each class sends, and what it reads.
import { inspect, isDeepStrictEqual } from 'node:util'
import type { Client } from 'request-group'
import type { Codec } from '../../src/core/formats/format.ts'
import { codecOf } from '../../src/core/formats/json.ts'
import { prepare, validate } from '../../src/core/schema.ts'
import type { Schema } from '../../src/core/schema.ts'
import { samplerFor } from '../../src/testing/mock/generate/sampler.ts'
import { jsonSchemaOf } from '../../src/testing/shapes/shape-of.ts'
import { camelValue, withStrangers } from './camel-oracle.ts'

export interface Tally {
  tried: number
  /** Those in which a key has another name with the flag. */
  renamed: number
  faults: string[]
}

export interface KeysComparison {
  requests: Tally
  replies: Tally
  /** What has no generated value, or one that the output without the flag refuses. */
  untried: number
}

export interface Outputs {
  plain: Client
  camel: Client
}

type Input = Record<string, unknown>

const PARTS = ['params', 'query', 'body']
const shown = (value: unknown): string => inspect(value, { depth: 2, breakLength: Infinity }).slice(0, 200)
const attempt = (work: () => unknown): Promise<any> => Promise.resolve().then(work)

function differenceOf(expected: any, got: any, path = ''): string | undefined {
  if (isDeepStrictEqual(expected, got)) return undefined
  const keys = [expected, got].every((one) => one && typeof one === 'object')
    ? Object.keys({ ...expected, ...got })
    : []
  const key = keys.find((one) => !isDeepStrictEqual(expected[one], got[one]))
  if (key !== undefined) return differenceOf(expected[key], got[key], `${path}.${key}`)
  if (typeof expected !== 'string' || typeof got !== 'string')
    return `${path} is ${shown(got)}, and not ${shown(expected)}`
  const at = expected.split('').findIndex((letter, index) => letter !== got[index])
  const isReordered = `${got.split('').toSorted()}` === `${expected.split('').toSorted()}`
  const [is, isNot] = [got, expected].map((text) => shown(text.slice(Math.max(0, at - 30))))
  return `${path} is ${isReordered ? 'in another order: ' : ''}${is}, and not ${isNot}`
}

function schemasIn(codec: Codec | undefined): Schema[] {
  if (!codec) return []
  const { schema, byType, variants = {}, items = [], wraps } = codec
  const inner = [...Object.values(variants), ...items.map((item) => item.codec), wraps?.codec]
  return [schema ?? byType?.json ?? [], ...inner.map(schemasIn)].flat()
}

const repliesOf = ({ response, errors = {} }: any): Schema[] =>
  [response, ...Object.values(errors)].flatMap((payload) => schemasIn(codecOf(payload)))

async function sampleOf(codec: Codec | undefined, seed: string): Promise<unknown> {
  const sample = samplerFor(codec)
  if (typeof sample === 'string') throw new Error(sample)
  return sample(seed, {})
}

/** A multipart boundary is random, so it is taken out. */
async function bytesOf(api: Client, Class: any, input: Input): Promise<object> {
  let sent!: Request
  const fetch = (request: Request): Response => ((sent = request), new Response())
  await api.sendRaw(new Class(input), { baseUrl: 'http://127.0.0.1', fetch })
  const boundary = /boundary=(.+)/.exec(sent.headers.get('content-type') ?? '')?.[1]
  const fixed = (text: string): string => (boundary ? text.replaceAll(boundary, 'boundary') : text)
  const body = Buffer.from(await sent.arrayBuffer()).toString('latin1')
  return {
    method: sent.method,
    url: sent.url,
    headers: fixed([...sent.headers].join('\n')),
    body: fixed(body),
  }
}

/** `source` is Zod output without the flag. It gives the values, and says which keys are declared. */
export async function compareKeys(source: Client, pairs: Outputs[]): Promise<KeysComparison[]> {
  const tally = (): Tally => ({ tried: 0, renamed: 0, faults: [] })
  const results = pairs.map(() => ({ requests: tally(), replies: tally(), untried: 0 }))

  function count(into: Tally, label: string, isRenamed: boolean, fault: string | undefined): void {
    into.tried++
    if (isRenamed) into.renamed++
    if (fault) into.faults.push(`${label}: ${fault}`)
  }

  async function compareRequest(index: number, input: Input, shapes: Record<string, any>, label: string) {
    for (const [at, { plain, camel }] of pairs.entries()) {
      const expected = await bytesOf(plain, plain.requests[index], input).catch(() => {})
      if (!expected) {
        results[at]!.untried++
        continue
      }
      const Class: any = camel.requests[index]
      const written: Input = {}
      for (const part of PARTS) {
        const schema = codecOf(Class[part])?.schema
        // Params are placeholders, and have no form on the wire that could be read.
        const seen =
          part === 'params'
            ? schema && jsonSchemaOf(schema)?.properties
            : await attempt(() => validate(schema, input[part], part)).catch(() => {})
        written[part] = camelValue(input[part], shapes[part], seen)
      }
      const fault = await bytesOf(camel, Class, written).then(
        (got) => differenceOf(expected, got),
        ({ message }) => `refused: ${message}`,
      )
      count(results[at]!.requests, label, !isDeepStrictEqual(input, written), fault)
    }
  }

  async function compareReply(pick: (api: Client) => Schema, wire: unknown, shape: any, label: string) {
    for (const [at, { plain, camel }] of pairs.entries()) {
      const isTaken = await attempt(() => validate(pick(plain), wire, 'reply')).then(
        () => true,
        () => false,
      )
      if (!isTaken) {
        results[at]!.untried++
        continue
      }
      let read = wire
      const fault = await attempt(async () => {
        read = await validate(pick(camel), wire, 'reply')
        return (
          differenceOf(camelValue(wire, shape, read), read, 'read') ??
          differenceOf(wire, await prepare(pick(camel), read, 'reply', true), 'sent again')
        )
      }).catch(({ message }) => `refused: ${message}`)
      count(results[at]!.replies, label, !isDeepStrictEqual(wire, read), fault)
    }
  }

  const noValue = (): void => results.forEach((result) => result.untried++)
  const done = new Set<Schema>()
  for (const [index, Class] of (source.requests as any[]).entries()) {
    const label = `${Class.method} ${Class.path}`
    await attempt(async () => {
      const [input, strange, shapes]: [Input, Input, Record<string, any>] = [{}, {}, {}]
      for (const part of PARTS) {
        const codec = codecOf(Class[part])
        input[part] = await sampleOf(codec, Class.operation)
        shapes[part] = (codec?.schema && jsonSchemaOf(codec.schema)) ?? {}
        strange[part] = part === 'params' ? input[part] : withStrangers(input[part], shapes[part])
      }
      return { input, strange, shapes }
    }).then(async ({ input, strange, shapes }) => {
      await compareRequest(index, input, shapes, label)
      if (!isDeepStrictEqual(input, strange))
        await compareRequest(index, strange, shapes, `${label}, with strangers`)
    }, noValue)

    for (const [place, schema] of repliesOf(Class).entries()) {
      if (done.has(schema)) continue
      done.add(schema)
      const pick = (api: Client): Schema => repliesOf(api.requests[index])[place]!
      await sampleOf(codecOf(schema), Class.operation).then(async (wire) => {
        const shape = jsonSchemaOf(schema) ?? {}
        const strange = withStrangers(wire, shape)
        await compareReply(pick, wire, shape, label)
        if (!isDeepStrictEqual(wire, strange))
          await compareReply(pick, strange, shape, `${label}, with strangers`)
      }, noValue)
    }
  }
  return results
}
