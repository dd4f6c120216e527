import { getResponse } from 'msw'
import type { RequestHandler } from 'msw'
import { pageOf } from './endpoint.ts'

/** The handlers' reply, `'passthrough'` if one asks for the real network, or `undefined` if none answers. */
export async function runHandlers(
  handlers: readonly RequestHandler[],
  request: Request,
): Promise<Response | 'passthrough' | undefined> {
  // Handwritten handlers resolve a relative path against this.
  const { origin } = new URL(pageOf.get(request) ?? globalThis.location?.href ?? request.url)
  const response = await getResponse([...handlers], request, {
    baseUrl: origin === 'null' ? request.url : origin,
  })
  return response?.headers.get('x-msw-intention') === 'passthrough' ? 'passthrough' : response
}
