// A schema that is written by hand may convert in any way. Only one that works as an imported one does is taken for that.
import { encoded } from 'request-group'
import { fake } from 'request-group/mock/generate'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { classesOf, trial } from '../../../../e2e/fixtures/backend-trial.ts'

test('a codec that renames keys, and refuses the wire’s, still gets its own output', async () => {
  const User = z.codec(z.object({ first_name: z.string() }), z.object({ firstName: z.string() }), {
    decode: (wire) => ({ firstName: wire.first_name }),
    encode: (user) => ({ first_name: user.firstName }),
  })
  const { call } = trial(classesOf({ GetMe: ['GET /me', encoded(User)] }))
  expect(await call.GetMe()).toEqual({ firstName: expect.any(String) })
  expect(fake(encoded(User), { firstName: 'Ada' })).toEqual({ firstName: 'Ada' })
})

test('a codec that converts only values keeps its keys in snake case', () => {
  const time = z.codec(z.iso.datetime(), z.date(), {
    decode: (text) => new Date(text),
    encode: (date) => date.toISOString(),
  })
  const classes = classesOf({
    GetPost: ['GET /posts/{id}', encoded(z.object({ id: z.int(), made_at: time }))],
  })
  const [first] = trial(classes).handlers.items(classes.GetPost)
  expect(first).toEqual({ id: 1, made_at: expect.any(Date) })
})
