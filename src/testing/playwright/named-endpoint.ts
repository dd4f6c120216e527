// An endpoint that has no class, and is known by a name such as `GET /api/notes/{id}`.
import { createClient } from '../../core/client/client.ts'
import type { RequestClass } from '../../core/request/contract.ts'
import { typed } from '../../core/schema.ts'
import { endpointOf } from '../mock/endpoint.ts'
import type { Endpoint } from '../mock/endpoint.ts'

const NAME = /^([A-Z]+) (\/[^\s?#]*)$/
const PLACEHOLDER = /\{[^{}]*}/g

export const NAME_FORM = "a method and a path, such as 'GET /api/notes/{id}'"

export const isName = (name: string): boolean => NAME.test(name)

/** Equal for names that differ only in what their placeholders are called. */
export const unnamed = (name: string): string => name.replace(PLACEHOLDER, '{}')

const named = new WeakSet<Endpoint>()

export const hasNoClass = (endpoint: Endpoint): boolean => named.has(endpoint)

/** It takes that path on any origin and with any query. A placeholder stands for one segment, or a part of one. */
export function namedEndpoint(name: string, isJson = true): Endpoint {
  const [, method, path] = NAME.exec(name)!
  const literals = path!.split(PLACEHOLDER).map((text) => text.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&'))
  const pattern = new RegExp(`^${literals.join('[^/]+')}$`)
  const definition = {
    name: '',
    method,
    path,
    response: isJson ? typed() : undefined,
  } as unknown as RequestClass
  const endpoint: Endpoint = {
    ...endpointOf(createClient(), definition, {}),
    identity: name,
    match: async (request) =>
      request.method === method && pattern.test(new URL(request.url).pathname)
        ? { params: {}, query: new URLSearchParams(), search: '' }
        : undefined,
  }
  named.add(endpoint)
  return endpoint
}
