// Every name that 059053b exports.
// prettier-ignore
export {
  AbortError, ApiError, ApiRequest, DecodeError, HttpError, InvalidRequestError, NetworkError, RequestGroupError,
  StatusError, TimeoutError, apiKey, basic, bearer, blob, byCursor, byLink, byStatus, bytes, createClient, dedupe,
  defineFormat, envelope, exponential, fixed, form, isApiError, isStatus, json, latest, logger, methods, multipart,
  ndjson, pages, queryStyle, requestGroup, send, sendCustom, settings, sse, stream, text, typed, wash,
} from 'request-group'
// prettier-ignore
export type {
  Admitted, AnyRequest, CallSettings, Client, ErrorOf, Format, GroupSettings, InputOf, Methods, Middleware, ReplyOf,
  RequestClass, RequestOf, Result, Schema, Settings,
} from 'request-group'
export { blocking, type BlockingClient } from 'request-group/blocking'
export { viaKy } from 'request-group/ky'
export { mock, mockAll, mockFetch, type Mock, type MockCall } from 'request-group/mock'
export { mockFromSchemas } from 'request-group/mock/generate'
export { startWorker } from 'request-group/mock/worker'
export { routeMocks, test, type Mocks } from 'request-group/playwright'
export { infiniteQueryOptions, mutationOptions, queryKey, queryOptions } from 'request-group/query'
export type { InfiniteOptions, MutationOptions, PageParam, QueryOptions } from 'request-group/query'
