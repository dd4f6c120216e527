import { type } from 'arktype'
import { bearer, plain } from 'request-group'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { request, serve } from '../../../e2e/support/index.ts'

const misfit = { json: { expires: 'hush', refreshToken: 'hush' } }

test.each([
  ['Zod', z.object({ expires: z.number() })],
  ['Valibot', v.object({ expires: v.number() })],
  ['ArkType', type({ expires: 'number.integer | "never"' })],
])('nothing is left of a reply, or a refresh’s reply, that fails a schema of %s', async (_, response) => {
  const withoutReply = {
    ok: false,
    error: {
      kind: 'decode',
      message: expect.not.stringContaining('hush'),
      issues: [{ message: 'fails its schema', path: ['expires'] }],
    },
  }
  const { api } = await serve(misfit, { status: 401 }, misfit)
  const result = await api.trySend(request({ response }))
  expect(plain(result)).toStrictEqual(withoutReply)
  expect(result.error.body).toEqual(misfit.json)

  const refresh = async () => (await api.send(request({ method: 'POST', response }))).token
  expect(plain(await api.trySend(request(), { auth: bearer('old', { refresh }) }))).toStrictEqual(
    withoutReply,
  )
})

test('the issues of a refused input keep their messages, for a form to show', async () => {
  const { api } = await serve({})
  const body = z.object({ name: z.string().min(1, 'Give a name') })
  const { error } = plain(await api.trySend(request({ method: 'POST', body }, { body: { name: '' } })))
  expect(error.issues).toEqual([{ message: 'Give a name', path: ['name'] }])
})
