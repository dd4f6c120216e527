import { type } from 'arktype'
import { byStatus, encoded, ndjson, typed, withHeaders } from 'request-group'
import { fake } from 'request-group/mock/generate'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { endpoint } from '../../../../e2e/support/index.ts'

const Pet = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('cat'), lives: z.int().max(9) }),
  z.object({ kind: z.literal('dog'), breed: z.string() }),
  z.object({ kind: z.literal('fish') }),
])
const User = z.object({
  id: z.uuid(),
  address: z.object({ city: z.string(), email: z.email() }).nullable(),
  tags: z.array(z.object({ id: z.int(), name: z.string(), note: z.string().optional() })),
  pet: Pet,
})
const Get = endpoint({ response: User, errors: { '4XX': z.object({ title: z.string() }) } })

test('it gives a valid value at once, the same for the same arguments', () => {
  expect(User.parse(fake(Get))).toEqual(fake(Get))
  expect(fake(Get, {}, { seed: 2 }).id).not.toBe(fake(Get).id)
  expect(fake(Get, {}, { status: 404 })).toEqual({ title: expect.any(String) })
  expect(fake(type({ n: 'number.integer > 5' })).n).toBeGreaterThan(5)
})

test('each option of a union comes up', () => {
  const kinds = Array.from({ length: 40 }, (_, seed) => fake(Pet, undefined, { seed }).kind)
  expect(new Set(kinds)).toEqual(new Set(['cat', 'dog', 'fish']))
})

test.each([1, 2, 3, 4])(
  'objects merge, lists replace, and a discriminator picks its branch (seed %i)',
  (seed) => {
    expect(
      fake(Get, { address: { city: 'Oslo' }, tags: [{ name: 'a' }], pet: { kind: 'dog' } }, { seed }),
    ).toEqual({
      id: expect.any(String),
      address: { city: 'Oslo', email: expect.stringContaining('@') },
      tags: [{ id: expect.any(Number), name: 'a' }],
      pet: { kind: 'dog', breed: expect.any(String) },
    })
    expect(fake(Get, { address: null, tags: [] }, { seed })).toMatchObject({ address: null, tags: [] })
  },
)

test('it has the shape that a mock returns', () => {
  const Day = z.object({
    at: z.codec(z.iso.datetime(), z.date(), {
      decode: (text) => new Date(text),
      encode: (date) => date.toISOString(),
    }),
  })
  const of = (response, ...rest) => fake(endpoint({ response }), ...rest)
  expect(of(encoded(Day), { at: new Date(0) })).toEqual({ at: new Date(0) })
  expect(of(byStatus({ 200: Pet, 202: Day }), {}, { status: 202 })).toEqual({
    status: 202,
    body: { at: expect.any(String) },
  })
  expect(of(withHeaders(Pet), { body: { kind: 'fish' } })).toEqual({ body: { kind: 'fish' } })
  expect(of(ndjson(Pet), [{ kind: 'fish' }])).toEqual([{ kind: 'fish' }])
})

test.each([
  [() => fake(Get, { address: { email: 'nobody' } }), 'overrides.address.email fails its schema'],
  [() => fake(z.union([Pet, User]), { kind: 'cat', lives: 10 }), 'overrides.lives fails'],
  [() => fake(Get, {}, { status: 500 }), 'declares no body for 500'],
  [() => fake(typed()), 'no run-time shape'],
  [() => fake(z.string().refine(async () => true)), 'asynchronously'],
  [() => fake(new Get()), 'a request class or a schema'],
])('a mistake is named (%#)', (call, message) => {
  expect(call).toThrow(message)
})
