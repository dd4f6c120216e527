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

const Person = z.object({
  id: z.int(),
  name: z.string(),
  username: z.string(),
  email: z.email(),
  bio: z.string(),
})
const countOf = (values, name) => new Set(values.map((value) => value[name])).size

test('other overrides give another id, and leave the rest as it was', () => {
  const people = Array.from({ length: 300 }, (_, index) => fake(Person, { bio: `${index}` }))
  expect(['id', 'email', 'username', 'name'].map((name) => countOf(people, name))).toEqual([300, 300, 300, 1])
  expect(fake(Person, {})).toEqual(fake(Person))
  expect(fake(Person, { bio: 'a', name: 'b' })).toEqual(fake(Person, { name: 'b', bio: 'a' }))

  const Wrapped = z.object({ post: z.object({ slug: z.string(), title: z.string(), author: Person }) })
  const [one, two] = ['One', 'Two'].map((title) => fake(Wrapped, { post: { title } }).post)
  expect(one.slug).not.toBe(two.slug)
  expect(one.author).toEqual(two.author)
})

test("each seed gives another email, which is that of the person's name", () => {
  const people = Array.from({ length: 200 }, (_, seed) => fake(Person, {}, { seed }))
  expect(countOf(people, 'email')).toBe(200)
  for (const { name, username, email } of people) {
    expect(email.replace(/\d*@.*/, '')).toBe(name.toLowerCase().replace(' ', '.'))
    expect(username.replace(/\d+/, '')).toBe(name.split(' ')[0])
  }
  expect(fake(Person, { name: 'Zoë Ball' }).email).toMatch(/^zoe\.ball\d+@example\.com$/)
})

test('an image is a picture in its URL, unless its schema refuses that', () => {
  const Pictures = z.object({ image: z.string(), avatarUrl: z.url(), photo: z.object({ url: z.url() }) })
  const { image, avatarUrl, photo } = fake(Pictures)
  for (const url of [image, avatarUrl, photo.url])
    expect(atob(url.replace('data:image/svg+xml;base64,', ''))).toMatch(/^<svg .*<\/svg>$/)
  expect(fake(z.object({ image: z.httpUrl() })).image).toMatch(/^http/)
})

test('an error says which it is', () => {
  const Problem = z.object({ status: z.int(), title: z.string(), error: z.object({ message: z.string() }) })
  expect(fake(endpoint({ errors: { 409: Problem } }), {}, { status: 409 })).toEqual({
    status: 409,
    title: 'Simulated error 409',
    error: { message: 'Simulated error 409' },
  })
  expect(fake(endpoint({ errors: { 404: z.string() } }), undefined, { status: 404 })).toBe(
    'Simulated error 404',
  )
})

test('an override may be all that passes a refinement, and a failure names its field', () => {
  const Locked = z.object({ id: z.int(), key: z.string().refine((key) => key === 'only') })
  expect(fake(Locked, { key: 'only' })).toEqual({ id: expect.any(Number), key: 'only' })
  expect(() => fake(Locked)).toThrow('passes its schema at key')
  expect(() => fake(Locked, { key: 'other' })).toThrow('overrides.key fails')
})

test.each([
  ['a UUID of version 7', z.uuidv7()],
  ['a JWT', z.object({ token: z.jwt() })],
  ['an emoji', z.object({ mood: z.emoji() })],
  ["ArkType's narrow", type({ n: type('number.integer').narrow((n) => n % 2 === 0) }).narrow(() => true)],
])('%s gets a value', (_, schema) => {
  expect(schema['~standard'].validate(fake(schema)).issues).toBeUndefined()
})

test('a number that may also be spelt as text is a number', () => {
  const id = z.union([z.int(), z.string().regex(/^-?(?:0|[1-9]\d*)$/)])
  for (let seed = 0; seed < 20; seed++)
    expect(fake(z.object({ id, parentId: id.nullable() }), {}, { seed })).toEqual({
      id: expect.any(Number),
      parentId: expect.any(Number),
    })
})

test('a total agrees with the list that it names', () => {
  const list = z.array(z.string())
  const Album = z.object({ songs: list, songsCount: z.int(), tagList: list, tag_count: z.int() })
  expect(fake(Album, { songs: ['a'], tagList: [] })).toMatchObject({ songsCount: 1, tag_count: 0 })
})
