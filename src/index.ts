export { ApiRequest } from './core/request/api-request.ts'
export { endpoint } from './core/request/endpoint.ts'
export { queryStyle } from './core/values/query-style.ts'
export { typed } from './core/schema.ts'
export { encoded, parsed } from './core/formats/outgoing-schemas.ts'

export { createClient, requestGroup } from './core/client/client.ts'
export { isApiError, isStatus } from './core/client/guards.ts'
export { methods } from './core/client/methods.ts'
export { plain } from './core/client/plain.ts'
export { send, sendCustom } from './core/client/send.ts'
export { settings } from './core/call/settings.ts'

export { auto } from './core/formats/auto.ts'
export { blob } from './core/formats/blob.ts'
export { byStatus } from './core/formats/by-status.ts'
export { bytes } from './core/formats/bytes.ts'
export { defineFormat } from './core/formats/define-format.ts'
export { envelope } from './core/formats/envelope.ts'
export { file } from './core/formats/file.ts'
export { form } from './core/formats/form.ts'
export { json } from './core/formats/json.ts'
export { multipart } from './core/formats/multipart.ts'
export { stream } from './core/formats/stream.ts'
export { text } from './core/formats/text.ts'
export { withHeaders } from './core/formats/with-headers.ts'
export { byEvent } from './core/streams/by-event.ts'
export { ndjson } from './core/streams/ndjson.ts'
export { sse } from './core/streams/sse.ts'

export { byCursor } from './core/pagination/by-cursor.ts'
export { byLink } from './core/pagination/by-link.ts'
export { byUrl } from './core/pagination/by-url.ts'
export { pages } from './core/pagination/pages.ts'

export { apiKey } from './core/middleware/auth/api-key.ts'
export { basic } from './core/middleware/auth/basic.ts'
export { bearer } from './core/middleware/auth/bearer.ts'
export { cookieSession } from './core/middleware/auth/cookie-session.ts'
export { dedupe } from './core/middleware/dedupe.ts'
export { latest } from './core/middleware/latest.ts'
export { logger } from './core/middleware/logger.ts'
export { exponential, fixed } from './core/middleware/retry.ts'
export { wash } from './core/middleware/wash.ts'

export {
  AbortError,
  ApiError,
  DecodeError,
  HttpError,
  InvalidRequestError,
  NetworkError,
  RequestGroupError,
  StatusError,
  TimeoutError,
} from './core/errors.ts'

export type { Client, RequestOf } from './core/request/contract.ts'
export type { Middleware } from './core/request/contract.ts'
export type { ErrorOf, ReplyOf } from './core/request/reply-types.ts'
export type { InputOf } from './core/request/input.ts'
export type { Settings } from './core/request/contract.ts'

// These appear in inferred types, so a project that emits declarations must be able to name them.
export type { Admitted } from './core/request/admitted.ts'
export type { Endpoint, EndpointRequest } from './core/request/endpoint.ts'
export type { Methods } from './core/client/methods.ts'
export type { PlainError, PlainResult } from './core/client/plain.ts'
export type { ReportedError, Result } from './core/request/reply-types.ts'
export type { CallSettings, GroupSettings } from './core/request/contract.ts'
export type { Format } from './core/formats/format.ts'
export type { AnyRequest } from './core/request/definition.ts'
export type { RequestClass } from './core/request/contract.ts'
export type { Schema } from './core/schema.ts'
