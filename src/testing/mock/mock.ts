import { HttpHandler, HttpResponse } from 'msw'
import { aBoolean, aFunction, checkOptions } from '../../core/check-options.ts'
import { copyOf } from '../../core/formats/copy-of.ts'
import type { AdmittedClass, GroupClass } from '../../core/request/admitted.ts'
import type { Client, RequestClass } from '../../core/request/contract.ts'
import { cookiesBeside } from './cookies.ts'
import { aBaseUrl, endpointOf } from './endpoint.ts'
import type { Endpoint } from './endpoint.ts'
import { badRequest, reply, respond } from './respond.ts'
import type { Matched } from './route.ts'
import type { Answer, Mock, MockOptions, Resolver } from './types.ts'

export function handlerFor(
  endpoint: Endpoint,
  resolve: (request: Request, matched: Matched, cookies: Record<string, string>) => Promise<Response>,
  once = false,
): HttpHandler {
  const matches = new WeakMap<Request, Matched>()
  const handler = new HttpHandler(
    endpoint.definition.method,
    async ({ request, cookies }) => {
      cookiesBeside.set(request, cookies)
      const matched = await endpoint.match(request)
      if (matched) matches.set(request, matched)
      return !!matched
    },
    ({ request, cookies }) => resolve(request, matches.get(request)!, cookies),
    { once },
  )
  // What MSW prints for the handler, in place of "[custom predicate]".
  handler.info.header = endpoint.identity
  return Object.assign(handler, { '~endpoint': endpoint })
}

/** The handler for a resolver, or for a reply itself. */
export function handlerOf(
  api: Client<any, any>,
  definition: RequestClass,
  given: unknown,
  options: MockOptions<any>,
): HttpHandler {
  const endpoint = endpointOf(api, definition, options)

  async function answer(
    request: Request,
    matched: Matched,
    cookies: Record<string, string>,
  ): Promise<Response> {
    let body
    try {
      body = await endpoint.validateBody(await endpoint.readBody(request))
    } catch (cause) {
      return badRequest(cause)
    }
    // Unlike a plain `Response` in a browser, MSW's keeps `Set-Cookie`.
    if (typeof given === 'function')
      return respond(endpoint, await given({ ...matched, body, request, cookies, reply }), HttpResponse)
    return respond(endpoint, given instanceof Response ? copyOf(given) : given, HttpResponse)
  }
  return handlerFor(endpoint, answer, options.once)
}

/** The classes that `mock` has been called for. The mock backend cannot see their handlers, and names them as a likely cause. */
export const mockedByHand = new WeakSet<RequestClass>()

/**
 * An MSW handler for one class. It takes a resolver, or the reply itself.
 *
 * @example mock(api, GetUser, ({ params, reply }) => users.get(params.id) ?? reply(404, { title: 'No such user' }))
 */
export function mock<C extends RequestClass, Errors, Class extends GroupClass>(
  api: Client<C, Errors>,
  requestClass: AdmittedClass<Class, C>,
  resolver: NoInfer<Resolver<Class, Errors> | Answer<Class>>,
  options: NoInfer<MockOptions<Class>> = {},
): Mock<Class> {
  checkOptions('mock', options, { baseUrl: aBaseUrl, match: aFunction, once: aBoolean })
  mockedByHand.add(requestClass as RequestClass)
  return handlerOf(api, requestClass as RequestClass, resolver, options as MockOptions<any>) as Mock<Class>
}
