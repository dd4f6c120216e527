export { ApiRequest } from './request/api-request.ts'
export { queryStyle } from './values/query-style.ts'
export { typed } from './schema.ts'
export { encoded, parsed } from './formats/outgoing-schemas.ts'

export { createClient, requestGroup } from './client/client.ts'
export { isApiError, isStatus } from './client/guards.ts'
export { methods } from './client/methods.ts'
export { send, sendCustom } from './client/send.ts'
export { settings } from './call/settings.ts'

export { auto } from './formats/auto.ts'
export { blob } from './formats/blob.ts'
export { byStatus } from './formats/by-status.ts'
export { bytes } from './formats/bytes.ts'
export { defineFormat } from './formats/define-format.ts'
export { envelope } from './formats/envelope.ts'
export { file } from './formats/file.ts'
export { form } from './formats/form.ts'
export { json } from './formats/json.ts'
export { multipart } from './formats/multipart.ts'
export { stream } from './formats/stream.ts'
export { text } from './formats/text.ts'
export { withHeaders } from './formats/with-headers.ts'
export { byEvent } from './streams/by-event.ts'
export { ndjson } from './streams/ndjson.ts'
export { sse } from './streams/sse.ts'

export { byCursor } from './pagination/by-cursor.ts'
export { byLink } from './pagination/by-link.ts'
export { byUrl } from './pagination/by-url.ts'
export { pages } from './pagination/pages.ts'

export { apiKey } from './middleware/api-key.ts'
export { basic } from './middleware/basic.ts'
export { bearer } from './middleware/bearer.ts'
export { dedupe } from './middleware/dedupe.ts'
export { latest } from './middleware/latest.ts'
export { logger } from './middleware/logger.ts'
export { exponential, fixed } from './middleware/retry.ts'
export { wash } from './middleware/wash.ts'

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
} from './errors.ts'

export type { Client, RequestOf } from './request/contract.ts'
export type { Middleware } from './request/contract.ts'
export type { ErrorOf, ReplyOf } from './request/reply-types.ts'
export type { InputOf } from './request/input.ts'
export type { Settings } from './request/contract.ts'

// These appear in inferred types, so a project that emits declarations must be able to name them.
export type { Admitted } from './request/admitted.ts'
export type { Methods } from './client/methods.ts'
export type { Result } from './request/reply-types.ts'
export type { CallSettings, GroupSettings } from './request/contract.ts'
export type { Format } from './formats/format.ts'
export type { AnyRequest } from './request/definition.ts'
export type { RequestClass } from './request/contract.ts'
export type { Schema } from './schema.ts'
