// Against servers and parsers that we did not write.
import { createServer } from 'node:http'
import express from 'express'
import jsonServer from 'json-server'
import multer from 'multer'
import {
  bearer,
  byLink,
  byStatus,
  createClient,
  encoded,
  exponential,
  form,
  multipart,
  pages,
  queryStyle,
  typed,
  withHeaders,
} from 'request-group'
import { describe, expect, onTestFinished, test } from 'vitest'
import { z } from 'zod'
import { drain, failure, request } from '../support/index.ts'
import { listen } from '../support/listen.ts'

async function clientOf(app) {
  const { origin, close } = await listen(createServer(app))
  onTestFinished(close)
  return createClient({ baseUrl: origin, retry: exponential(), auth: bearer('token') })
}

describe('json-server', () => {
  const start = (posts) => clientOf(jsonServer.create().use(jsonServer.router({ posts })))
  const isoDate = z.codec(z.iso.datetime(), z.date(), {
    decode: (text) => new Date(text),
    encode: (date) => date.toISOString(),
  })
  const Post = z.object({ id: z.number(), title: z.string(), at: isoDate })
  const one = (method, input, statics?) =>
    request({ method, path: '/posts/{id}', ...statics }, { params: { id: 1 }, ...input })

  test('creates, reads, updates and deletes, with a date that is read, edited and sent back', async () => {
    const { send } = await start([])
    const create = { method: 'POST', path: '/posts', body: encoded(Post.omit({ id: true })), response: Post }
    expect(await send(request(create, { body: { title: 'é', at: new Date(0) } }))).toMatchObject({ id: 1 })

    const post = await send(one('GET', {}, { response: Post }))
    post.at.setUTCFullYear(2030)
    await send(one('PUT', { body: post }, { body: encoded(Post) }))
    expect(await send(one('GET', {}, { response: typed() }))).toEqual({
      id: 1,
      title: 'é',
      at: '2030-01-01T00:00:00.000Z',
    })

    await send(one('DELETE'))
    expect((await failure(send(one('GET')))).status).toBe(404)
  })

  test('pages, with the total count in a header', async () => {
    const api = await start([1, 2, 3, 4, 5].map((id) => ({ id })))
    const response = withHeaders(typed(), z.object({ 'x-total-count': z.string().transform(Number) }))
    const first = request({ path: '/posts', query: typed(), response }, { query: { _page: 1, _limit: 2 } })
    const { items } = await drain(pages(api, first, byLink()))
    expect(items.map(({ body, headers }) => [body.length, headers['x-total-count']])).toEqual([
      [2, 5],
      [2, 5],
      [1, 5],
    ])
  })
})

describe('Express', () => {
  const fields = {
    title: 'a&b',
    tags: ['x'],
    owner: { name: 'é', roles: ['a', 'b'] },
    photos: [{ caption: 'one' }, { caption: 'two' }],
  }
  const post = (format, body) => request({ method: 'POST', body: format, response: typed() }, { body })

  test('receives a nested form as it was given', async () => {
    const api = await clientOf(
      express().use(express.urlencoded({ extended: true }), ({ body }, response) => response.json(body)),
    )
    expect(
      await api.send(
        post(form(typed(), { serialize: queryStyle({ objects: 'deep', arrays: 'index' }) }), fields),
      ),
    ).toEqual(fields)
  })

  test('receives nested multipart fields and files as they were given', async () => {
    const echo = ({ body, files }, response) =>
      response.json({
        body,
        files: files.map(({ fieldname, originalname, buffer }) => [fieldname, originalname, `${buffer}`]),
      })
    const api = await clientOf(express().use(multer().any(), echo))
    const photos = fields.photos.map((photo, n) => ({ ...photo, file: new File([`png ${n}`], `${n}.png`) }))
    expect(await api.send(post(multipart(typed(), { nested: 'brackets' }), { ...fields, photos }))).toEqual({
      body: fields,
      files: [
        ['photos[0][file]', '0.png', 'png 0'],
        ['photos[1][file]', '1.png', 'png 1'],
      ],
    })
  })

  test('answers 304 to an ETag', async () => {
    const api = await clientOf(express().use((_, response) => response.json('hello')))
    const statics = {
      // Unless told otherwise, `fetch` adds `no-cache` to a conditional request, and Express then ignores the tag.
      headers: { 'If-None-Match': '{etag?}', 'Cache-Control': 'max-age=0' },
      response: byStatus({ 200: withHeaders(typed()), 304: undefined }),
    }
    const { body: fresh } = await api.send(request(statics))
    expect(fresh.body).toBe('hello')
    expect(await api.send(request(statics, { params: { etag: fresh.headers.get('etag') } }))).toEqual({
      status: 304,
    })
  })
})
