import fc from 'fast-check'
import { createClient } from 'request-group'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { failure, outgoing, request, seeded, serve } from '../../../e2e/support/index.ts'

const urlOf = async (path, params?, baseUrl?) =>
  (await outgoing(request({ path }, { params }), baseUrl && { baseUrl })).url

describe('the base URL', () => {
  test.each([
    ['/v1', '/users'],
    ['/v1', 'users'],
    ['/v1/', '/users'],
    ['/v1/', 'users'],
  ])('%s and %s join with one slash', async (base, path) => {
    expect(await urlOf(path, {}, `http://api.test${base}`)).toBe('http://api.test/v1/users')
  })

  test('keeps its own query, ahead of the path’s', async () => {
    expect(await urlOf('/s?q={q}', { q: 'a&b' }, 'http://api.test/v1?v=2')).toBe(
      'http://api.test/v1/s?v=2&q=a%26b',
    )
  })

  test('may be a URL, which is left unchanged', async () => {
    const base = new URL('http://api.test/v1')
    expect(await urlOf('/a', {}, base)).toBe('http://api.test/v1/a')
    expect(base.href).toBe('http://api.test/v1')
  })

  test('may be an async resolver, which gets the request', async () => {
    const resolver = async ({ input }) => `http://${input.params.id}.test`
    expect(await urlOf('/{id}', { id: 'eu' }, resolver)).toBe('http://eu.test/eu')
  })

  test.each(['http://ann:secret@api.test', 'localhost:3000', 'http://'])(
    '%s is refused and not repeated',
    async (base) => {
      const error = await failure(urlOf('/a', {}, base))
      expect(error).toMatchObject({ kind: 'request', message: expect.stringContaining('baseUrl') })
      expect(`${error.message} ${error.url} ${error.cause}`).not.toContain('secret')
    },
  )
})

describe('a path template', () => {
  test.each([
    ['/{id}', { id: '/b.test' }],
    ['/{*id}', { id: '//b.test' }],
    ['//b.test/x', {}],
    ['\\\\b.test/x', {}],
    ['https://b.test/x', {}],
    ['@b.test', {}],
  ])('%s never changes the origin', async (path, params) => {
    expect(new URL(await urlOf(path, params)).origin).toBe('http://api.test')
  })

  test.each([['..'], ['.'], [''], [undefined], [null], [NaN], [Infinity], [{}], [[1]], ['\ud800']])(
    'refuses %o before sending, and names the placeholder',
    async (id) => {
      const server = await serve()
      const call = request({ method: 'DELETE', path: '/users/1/books/{id}' }, { params: { id } })
      expect(await failure(server.api.send(call))).toMatchObject({
        kind: 'request',
        message: expect.stringContaining('params.id'),
      })
      expect(await server.count()).toBe(0)
    },
  )

  test.each(['a/../b', '../a', 'a/.', '/', ''])('refuses the rest %o', async (rest) => {
    expect((await failure(urlOf('/files/{*rest}', { rest }))).message).toContain('params.rest')
  })

  test.each([
    ['/files/{id}', { id: 'a/b?c#d' }, '/files/a%2Fb%3Fc%23d'],
    ['/files/{*rest}', { rest: 'x/y z' }, '/files/x/y%20z'],
    ['/files/{*rest}', { rest: '%2F' }, '/files/%252F'],
    ['/files/{id}', { id: '%2e%2e' }, '/files/%252e%252e'],
    ['/{name}.{ext}:get', { name: 0, ext: 2n ** 64n }, '/0.18446744073709551616:get'],
    ['/{a}/{b}', { a: '{b}', b: '$&' }, '/%7Bb%7D/%24%26'],
    ['/a#b/{{c}', {}, '/a%23b/%7Bc%7D'],
    ['/search?q={text}&in={dir}', { text: '', dir: '..' }, '/search?q=&in=..'],
  ])('%s with %o gives %s', async (path, params, expected) => {
    expect(await urlOf(path, params)).toBe(`http://api.test${expected}`)
  })

  test('any text stays inside its own segment and query value', async () => {
    const value = fc.string({ unit: 'binary', minLength: 1 }).filter((text) => !/^\.\.?$/.test(text))
    const tricky = fc.string({ unit: fc.constantFrom(...'/\\?#%&=+ \n{}@:2eE'), minLength: 1 })
    const property = fc.asyncProperty(fc.oneof(value, tricky), async (id) => {
      const url = new URL(await urlOf('/a/{id}/b?q={id}', { id }))
      expect(url.pathname.split('/').map(decodeURIComponent)).toEqual(['', 'a', id, 'b'])
      expect([...url.searchParams]).toEqual([['q', id]])
    })
    await fc.assert(property, seeded)
  })

  test('a params schema validates the placeholders', async () => {
    const call = request({ path: '/{id}', params: z.object({ id: z.uuid() }) }, { params: { id: 'x' } })
    const error = await failure(createClient({ baseUrl: 'http://api.test' }).send(call))
    expect(error).toMatchObject({ kind: 'request', issues: [{ path: ['id'] }] })
  })
})

test.each([
  ['/items/{id}/{version?}', { id: 1 }, '/items/1'],
  ['/items/{id}/{version?}', { id: 1, version: 0 }, '/items/1/0'],
  ['/{lang?}/docs/{*page?}', {}, '/docs'],
  ['{lang?}/docs/{*page?}', { lang: null, page: 'a/b' }, '/docs/a/b'],
  ['/log/{year?}/{month?}', {}, '/log'],
  ['/log/{year?}/{month?}?a=1', { year: 2026 }, '/log/2026?a=1'],
  ['/find?a={a?}&b={b?}&c={c?}', { b: 2 }, '/find?b=2'],
  ['/find/{kind?}?a={a?}', {}, '/find'],
])('an optional placeholder is left out: %s with %j', async (path, params, sent) => {
  expect((await outgoing(request({ path }, { params }))).url).toBe(`http://api.test${sent}`)
})

test.each([
  ['/log/{year?}/{month?}', { month: 5 }, 'params.year is missing; a path leaves out only a whole segment'],
  ['/report.{format?}', {}, 'params.format is missing; a path leaves out only a whole segment'],
  ['/{lang?}/users/{id}', { id: '..' }, 'params.id has "." or ".." as a segment'],
  ['/{lang?}/users/{id}', { lang: 'de', id: '' }, 'params.id is empty'],
])('%s with %j is refused, and the message has the whole path', async (path, params, problem) => {
  expect((await failure(outgoing(request({ path }, { params })))).message).toContain(
    `GET ${path}: ${problem}`,
  )
})
