// Prism checks each request against the spec, and answers one that breaks it with an error.
import { mkdtempSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { bearer } from 'request-group'
import { afterAll, describe, expect, test } from 'vitest'
import { generate } from '../../src/cli/openapi/generate.ts'
import { writeOutput } from '../../src/cli/openapi/output.ts'
import { failure } from '../support/index.ts'
import { startProgram } from '../support/start-program.ts'

const petstore = (version) => resolve(`node_modules/@readme/oas-examples/${version}/json/petstore.json`)
const prism = await startProgram('prism', (port) => [
  'mock',
  petstore('3.0'),
  '--host',
  '127.0.0.1',
  '--port',
  port,
  '--errors',
])
// In the checkout, where the output's imports resolve.
const scratch = mkdtempSync(resolve('.generated-'))
afterAll(() => {
  prism.close()
  rmSync(scratch, { recursive: true })
})

describe.each([
  ['3.0', false],
  ['3.0', true],
  ['2.0', false],
])('a client from the petstore of version %s (Zod: %s)', async (version, isZod) => {
  const folder = join(scratch, `${version}-${isZod}`)
  writeOutput(folder, generate(petstore(version), { schemas: isZod ? 'zod' : 'typed' }).files)
  const store = await import(join(folder, 'index.ts'))
  const api = store.api.with({ baseUrl: prism.origin, auth: bearer('token'), headers: { api_key: 'key' } })

  test('reads, with path and query parameters', async () => {
    expect(await api.send(new store.GetPetById({ params: { petId: 1 } }))).toMatchObject({ name: 'doggie' })
    expect(
      await api.send(new store.FindPetsByStatus({ query: { status: ['sold', 'pending'] } })),
    ).toMatchObject([{ name: 'doggie' }])
    expect(await api.send(new store.LoginUser({ query: { username: 'a b', password: '&' } }))).toBeTypeOf(
      'string',
    )
  })

  test('writes JSON and multipart', async () => {
    const order = { petId: 1, quantity: 2, shipDate: '2026-01-01T00:00:00Z', status: 'placed' }
    expect(await api.send(new store.PlaceOrder({ body: order }))).toHaveProperty('petId')
    const body = { additionalMetadata: 'x', file: new Blob(['png']) }
    expect(await api.send(new store.UploadFile({ params: { petId: 1 }, body }))).toHaveProperty('code')
  })

  test('a request that breaks the spec is refused, by Zod or else by Prism', async () => {
    const error = await failure(api.send(new store.PlaceOrder({ body: { quantity: 'two' } })))
    expect([error.kind, error.headers?.has('sl-violations')]).toEqual(
      isZod ? ['request', undefined] : ['http', true],
    )
  })
})
