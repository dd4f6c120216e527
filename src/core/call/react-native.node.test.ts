// React Native's fetch is whatwg-fetch. Its FormData and Blob are stood in for, by the traits that matter here.
import { blob, createClient, fixed, multipart, typed } from 'request-group'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { Headers, Request, Response } from 'whatwg-fetch'
import { failure, request } from '../../../e2e/support/index.ts'

class PartsOnly {
  parts = []
  append(name, value) {
    this.parts.push([name, value])
  }
  getParts() {
    return this.parts
  }
}

beforeEach(() => {
  const globals = { Headers, Request, Response, FormData: PartsOnly, crypto: undefined }
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value)
})
afterEach(() => vi.unstubAllGlobals())

const zoe = (status = 200) => new Response(new TextEncoder().encode('"Zoë"'), { status })
const client = (fetch = () => zoe()) => createClient({ baseUrl: 'http://api.test', fetch })

async function upload(body) {
  let sent
  await client((given) => ((sent = given), zoe())).send(
    request({ method: 'POST', body: multipart(typed()) }, { body }),
  )
  return sent
}

test('multipart needs no crypto', async () => {
  const sent = await upload({ a: 'b' })
  const boundary = sent.headers.get('content-type').split('boundary=')[1]
  expect(await new Blob([sent['_bodyInit']]).text()).toContain(`--${boundary}--`)
})

test('a file on the device goes to FormData as it is', async () => {
  const photo = { uri: 'file:///a.png', name: 'a.png', type: 'image/png' }
  expect((await upload({ a: 'b', photos: [photo] }))['_bodyInit'].getParts()).toEqual([
    ['a', 'b'],
    ['photos', photo],
  ])
  expect((await failure(upload({ photo, other: new Blob(['a']) }))).message).toContain('"other"')
})

test('middleware and shouldRetry read a reply as UTF-8', async () => {
  const read = []
  const look = async (response) => void read.push(await response.clone().json())
  const use = [async (sent, next) => next(sent).then(async (response) => (await look(response), response))]
  const statuses = [503, 200]
  const retry = fixed({ delay: 0, shouldRetry: ({ response }) => look(response) })
  await client(() => zoe(statuses.shift())).send(request({ response: typed() }), { use, retry })
  expect(read).toEqual(['Zoë', 'Zoë'])
})

test('what cannot work is refused with its cause', async () => {
  expect((await failure(client().send(request(), { init: { redirect: 'manual' } }))).message).toContain(
    'follows every redirect',
  )
  const reply = zoe()
  vi.stubGlobal('Blob', function TextOnly() {
    throw new Error('Creating blobs from ArrayBuffer is not supported')
  })
  expect((await failure(client(() => reply).send(request({ response: blob() })))).message).toContain(
    'use bytes()',
  )
})
