// MSW is optional for `request-group/playwright`. Where it is missing, these types are `any`.
// Only a comment of this form is copied to the declaration file.

/** @ts-ignore */
export type RequestHandler = import('msw').RequestHandler

/** @ts-ignore */
export type HttpHandler = import('msw').HttpHandler
