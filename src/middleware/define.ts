import type { CallContext, Middleware } from '../client/middleware.ts'

/** Gives the package's own middleware the whole context, and users the public type. */
export function defineMiddleware(
  middleware: (request: Request, next: Parameters<Middleware>[1], context: CallContext) => Promise<Response>,
): Middleware {
  return middleware as Middleware
}
