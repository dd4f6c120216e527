// The same work, as a user of each client would write it. Each has its default settings, unless its name says more.
import axios from 'axios'
import ky from 'ky'
import { ofetch } from 'ofetch'
import createOpenApiClient from 'openapi-fetch'
import type { Middleware } from 'openapi-fetch'
import { ApiRequest, bearer, exponential, requestGroup, typed } from 'request-group'
import type { Settings } from 'request-group'
import wretch from 'wretch'
import queryAddon from 'wretch/addons/queryString'

export interface Contender {
  get(id: string, query: { fields: string; limit: number }, trace: string): Promise<unknown>
  post(user: object): Promise<unknown>
}

export class GetUser extends ApiRequest<typeof GetUser> {
  static readonly method = 'GET'
  static readonly path = '/users/{id}'
  static readonly headers = { 'x-trace': '{trace}' } as const
  static readonly query = typed<{ fields: string; limit: number }>()
  static readonly response = typed()
}

class CreateUser extends ApiRequest<typeof CreateUser> {
  static readonly method = 'POST'
  static readonly path = '/users'
  static readonly body = typed<object>()
  static readonly response = typed()
}

type Send = (url: string, init: RequestInit) => Promise<unknown>

async function plain(url: string, init: RequestInit): Promise<unknown> {
  const response = await fetch(url, init)
  if (!response.ok) throw new Error(`status ${response.status}`)
  return response.json()
}

/** The least that this package's defaults cost: a `Request` for the transport, a timeout and a capped read. */
async function guarded(url: string, init: RequestInit): Promise<unknown> {
  const controller = new AbortController()
  const timer = setTimeout(() => controller.abort(), 30_000)
  try {
    const response = await fetch(new Request(url, { ...init, signal: controller.signal }))
    if (!response.ok) throw new Error(`status ${response.status}`)
    const reader = response.body!.getReader()
    const decoder = new TextDecoder()
    let text = ''
    for (let chunk; (chunk = (await reader.read()).value);) {
      text += decoder.decode(chunk, { stream: true })
      if (text.length > 2 ** 28) throw new Error('too large')
    }
    return JSON.parse(text)
  } finally {
    clearTimeout(timer)
  }
}

function byHand(baseUrl: string, send: Send): Contender {
  return {
    get(id, { fields, limit }, trace) {
      const query = new URLSearchParams({ fields, limit: `${limit}` })
      return send(`${baseUrl}/users/${encodeURIComponent(id)}?${query}`, { headers: { 'x-trace': trace } })
    },
    post(user) {
      const headers = { 'content-type': 'application/json' }
      return send(`${baseUrl}/users`, { method: 'POST', headers, body: JSON.stringify(user) })
    },
  }
}

function grouped(settings: Settings): Contender {
  const api = requestGroup(settings, [GetUser, CreateUser])
  return {
    get: (id, query, trace) => api.send(new GetUser({ params: { id, trace }, query })),
    post: (body) => api.send(new CreateUser({ body })),
  }
}

function authorize(request: Request): Request {
  request.headers.set('authorization', 'Bearer token')
  return request
}

function openApi(baseUrl: string, middleware: Middleware[]): Contender {
  const api = createOpenApiClient<any>({ baseUrl })
  api.use(...middleware)
  return {
    get: async (id, query, trace) =>
      (await api.GET('/users/{id}', { params: { path: { id }, query, header: { 'x-trace': trace } } })).data,
    post: async (body) => (await api.POST('/users', { body })).data,
  }
}

export const contenders = {
  fetch: (baseUrl) => byHand(baseUrl, plain),
  'guarded fetch': (baseUrl) => byHand(baseUrl, guarded),

  'request-group': (baseUrl) => grouped({ baseUrl }),
  'with retry, bearer': (baseUrl) => grouped({ baseUrl, retry: exponential(), auth: bearer('token') }),
  'with a middleware': (baseUrl) => grouped({ baseUrl, use: [(request, next) => next(authorize(request))] }),

  'openapi-fetch': (baseUrl) => openApi(baseUrl, []),
  'openapi-fetch with a middleware': (baseUrl) =>
    openApi(baseUrl, [{ onRequest: ({ request }) => authorize(request) }]),

  ky(baseUrl) {
    const api = ky.create({ baseUrl: `${baseUrl}/` })
    return {
      get: (id, searchParams, trace) =>
        api.get(`users/${encodeURIComponent(id)}`, { searchParams, headers: { 'x-trace': trace } }).json(),
      post: (json) => api.post('users', { json }).json(),
    }
  },

  ofetch(baseURL) {
    const api = ofetch.create({ baseURL })
    return {
      get: (id, query, trace) =>
        api(`/users/${encodeURIComponent(id)}`, { query, headers: { 'x-trace': trace } }),
      post: (body) => api('/users', { method: 'POST', body }),
    }
  },

  wretch(baseUrl) {
    const api = wretch(baseUrl).addon(queryAddon)
    return {
      get: (id, query, trace) =>
        api
          .query(query)
          .headers({ 'x-trace': trace })
          .get(`/users/${encodeURIComponent(id)}`)
          .json(),
      post: (user) => api.post(user, '/users').json(),
    }
  },

  axios(baseURL) {
    // Its default, XMLHttpRequest, would pass by the stub.
    const api = axios.create({ baseURL, adapter: 'fetch' })
    return {
      get: async (id, params, trace) =>
        (await api.get(`/users/${encodeURIComponent(id)}`, { params, headers: { 'x-trace': trace } })).data,
      post: async (user) => (await api.post('/users', user)).data,
    }
  },
} satisfies Record<string, (baseUrl: string) => Contender>

export type Name = keyof typeof contenders
