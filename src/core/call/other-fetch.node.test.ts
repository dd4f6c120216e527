import nodeFetch from 'node-fetch'
import { bytes, fixed, text } from 'request-group'
import { fetch as undiciFetch } from 'undici'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { failure, request, serve } from '../../../e2e/support/index.ts'

afterEach(() => vi.unstubAllGlobals())

describe.each([
  ['undici', undiciFetch],
  ['node-fetch', nodeFetch],
])('the fetch of %s', (_, theirs) => {
  const put = request({ method: 'PUT', body: text(), response: text() }, { body: 'é' })

  test('cannot read the global Request, which is said at once', async () => {
    const server = await serve()
    const onRetry = vi.fn()
    const error = await failure(server.api.send(put, { fetch: theirs, retry: fixed({ delay: 1, onRetry }) }))
    expect(error.message).toContain('this fetch cannot read the global Request')
    expect(onRetry).not.toHaveBeenCalled()
    expect(await server.count()).toBe(0)
  })

  test('works when it is wrapped as the message says', async () => {
    const server = await serve({ body: 'done' })
    async function fetch(sent) {
      const { url, method, headers, signal } = sent
      const body = sent.body && Buffer.from(await sent.arrayBuffer())
      return theirs(url, { method, headers: [...headers], body, signal })
    }
    expect(await server.api.send(put, { fetch, headers: { 'x-a': 'b' } })).toBe('done')
    expect(await server.last()).toMatchObject({ method: 'PUT', body: 'é', headers: { 'x-a': 'b' } })
  })
})

test('bytes are sent where a platform states an old Node, and lacks its modules', async () => {
  const server = await serve()
  const versions = { ...process.versions, node: '22.0.0' }
  vi.stubGlobal('process', Object.create(process, { versions: { value: versions }, getBuiltinModule: {} }))
  await server.api.send(request({ method: 'PUT', body: bytes() }, { body: Uint8Array.of(97) }))
  expect((await server.last()).body).toBe('a')
})
