import { getResponse } from 'msw'
import type { RequestHandler } from 'msw'
import { pageOf } from './endpoint.ts'

/** What a handler may say about itself, beside what MSW knows. */
export interface Extras {
  /** It only explains why nothing answers, so any other handler comes first. */
  isLastResort?: boolean
  /** Forgets the calls so far. */
  rewind?: () => void
}

export const isLastResort = (handler: object): boolean => !!(handler as Extras).isLastResort

export function lastResortsLast<Handler extends object>(handlers: readonly Handler[]): Handler[] {
  return [...handlers.filter((handler) => !isLastResort(handler)), ...handlers.filter(isLastResort)]
}

/** The handlers' reply, `'passthrough'` if one asks for the real network, or `undefined` if none answers. */
export async function runHandlers(
  handlers: readonly RequestHandler[],
  request: Request,
): Promise<Response | 'passthrough' | undefined> {
  // Handwritten handlers resolve a relative path against this.
  const { origin } = new URL(pageOf.get(request) ?? globalThis.location?.href ?? request.url)
  const response = await getResponse(lastResortsLast(handlers), request, {
    baseUrl: origin === 'null' ? request.url : origin,
  })
  return response?.headers.get('x-msw-intention') === 'passthrough' ? 'passthrough' : response
}
