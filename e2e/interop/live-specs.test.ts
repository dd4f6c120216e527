// Imports a spec from the server that wrote it, and calls that server through the output.
import { mkdtempSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'
import formBody from '@fastify/formbody'
import multipart from '@fastify/multipart'
import swagger from '@fastify/swagger'
import fastify from 'fastify'
import { bearer, exponential } from 'request-group'
import { afterAll, describe, expect, test } from 'vitest'
import { failure } from '../support/index.ts'
import { mustRun } from '../support/run.ts'
import { startFastApi } from './apps.ts'

async function startFastify() {
  const app = fastify({
    schemaErrorFormatter: (errors) => Object.assign(new Error(errors[0].instancePath), { statusCode: 422 }),
  })
  await app.register(swagger, { openapi: {} }).register(formBody).register(multipart)
  const text = { type: 'string' }
  const object = (properties) => ({ type: 'object', properties, required: Object.keys(properties) })
  const only = (type, schema) => ({ 200: { content: { [type]: { schema } } } })
  const item = object({ id: { type: 'integer' }, at: { ...text, format: 'date-time' } })
  const binary = { ...text, format: 'binary' }
  const echoed = { 200: { type: 'array', items: {} } }

  app.get('/openapi.json', { schema: { hide: true } }, () => app.swagger())
  app.get(
    '/items/:id',
    {
      schema: {
        summary: 'Read item',
        params: object({ id: { type: 'integer' } }),
        response: { 200: item, 422: object({ message: text }) },
      },
    },
    ({ params }) => ({ id: params.id, at: '2020-01-01T10:00:00Z' }),
  )
  app.post(
    '/upload',
    {
      schema: {
        summary: 'Upload',
        consumes: ['multipart/form-data'],
        body: object({ note: text, file: binary }),
        response: echoed,
      },
      validatorCompiler: () => () => true,
    },
    async (sent) => {
      const part = await sent.file()
      return [part.filename, `${await part.toBuffer()}`, part.fields.note.value]
    },
  )
  app.get(
    '/download',
    { schema: { summary: 'Download', response: only('application/pdf', binary) } },
    (_, reply) => reply.type('application/pdf').send(Buffer.from([0, 255])),
  )
  app.get('/greeting', { schema: { summary: 'Greet', response: only('text/plain', text) } }, () => 'héllo')
  app.post(
    '/login',
    {
      schema: {
        summary: 'Log in',
        consumes: ['application/x-www-form-urlencoded'],
        body: object({ user: text, roles: { type: 'array', items: text } }),
        response: echoed,
      },
    },
    ({ body }) => [body.user, body.roles],
  )
  return { origin: await app.listen({ host: '127.0.0.1', port: 0 }), close: () => app.close() }
}

// In the checkout, where the output's imports resolve.
const scratch = mkdtempSync(resolve('.generated-'))
afterAll(() => rmSync(scratch, { recursive: true }))

describe.each([
  ['FastAPI', startFastApi],
  ['Fastify', startFastify],
])('%s', async (name, start) => {
  const server = await start()
  afterAll(server.close)
  const folder = join(scratch, name)
  const flags = ['--out', folder, '--names', 'summary', '--schemas', 'zod', '--dates']
  await mustRun(process.execPath, ['src/cli/main.ts', 'import', `${server.origin}/openapi.json`, ...flags])
  const out = await import(join(folder, 'index.ts'))
  const api = out.api.with({ retry: exponential(), auth: bearer('token') })

  test('gives a date, and a declared 422', async () => {
    const read = new out.ReadItem({ params: { id: 1 } })
    expect(await api.send(read)).toEqual({ id: 1, at: new Date('2020-01-01T10:00Z') })
    // Zod would refuse the bad id before the server could.
    const spoil = (sent, next) => next(new Request(`${sent.url}x`))
    expect(await failure(api.send(read, { use: [spoil] }))).toMatchObject({ kind: 'api', status: 422 })
  })

  test('takes an upload and a form', async () => {
    expect(await api.send(new out.Upload({ body: { note: 'é', file: new File(['png'], 'a.png') } }))).toEqual(
      ['a.png', 'png', 'é'],
    )
    expect(await api.send(new out.LogIn({ body: { user: 'a b&', roles: ['x', 'y'] } }))).toEqual([
      'a b&',
      ['x', 'y'],
    ])
  })

  test('gives a download and text', async () => {
    expect([...new Uint8Array(await (await api.send(new out.Download())).arrayBuffer())]).toEqual([0, 255])
    expect(await api.send(new out.Greet())).toBe('héllo')
  })
})
