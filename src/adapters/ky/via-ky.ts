import ky from 'ky'
import type { KyInstance, Options } from 'ky'
import { extraFields, initOf, originOf, toOutgoing, toRequest } from '../../core/call/requests.ts'
import { withUrl } from '../../core/call/with-url.ts'
import { copyOf } from '../../core/formats/copy-of.ts'
import { withFieldsOf } from '../../core/formats/with-body.ts'
import { TimeoutError } from '../../core/errors.ts'
import { baseOf, joinUrl } from '../../core/request/url.ts'
import { Scope } from '../../core/scope.ts'
import { tagOf } from '../../core/values/kinds.ts'
import type { Values } from '../../core/values/kinds.ts'
import { serializeQuery } from '../../core/values/query.ts'
import { discard, isOneShot, sendWithProgress } from './upload.ts'

/** As many as ky allows by default. */
const FORCED_RETRIES = 2

function defaultsOf(instance: KyInstance): Options {
  let defaults: Options = {}
  instance.extend((parent) => {
    defaults = parent
    return {}
  })
  return defaults
}

/** Applies `searchParams` here, because ky 1 would drop the URL's own query and ky 2 would stream the body. */
async function withSearch(request: Request, searchParams: Options['searchParams']): Promise<Request> {
  if (!searchParams) return request
  const isRecord = tagOf(searchParams) === 'Object'
  const added = isRecord
    ? serializeQuery(searchParams as Values)
    : new URLSearchParams(searchParams as string)
  const { method, url } = request
  const target = { method, url: url.split('?')[0]! }
  const given = {
    method,
    url,
    headers: {},
    init: undefined,
    replayable: !isOneShot(request),
    scope: new Scope(),
  }
  const moved = await withUrl(toOutgoing(request, given, target), joinUrl(baseOf(url), '', `${added}`))
  return toRequest(moved, target)
}

/** ky's errors quote the whole URL, which may hold a key, so they are not kept as a cause. */
function translate(error: unknown, { method, url }: Request): unknown {
  // By name, because the instance may come from another copy of ky.
  if (!(error instanceof Error && 'request' in error)) return error
  if (error.name === 'TimeoutError')
    return new TimeoutError("ky's timeout ran out", { method, url: url.split('?')[0]! })
  return error.name === 'NetworkError' ? error.cause : error
}

/**
 * A transport for the `fetch` setting that sends through ky, with its hooks and progress callbacks.
 * ky's own retry and timeout stay off unless the options ask for them.
 *
 * @example api.send(download, { fetch: viaKy({ onDownloadProgress: ({ percent }) => show(percent) }) })
 */
export function viaKy(
  optionsOrInstance: Options | KyInstance = {},
): (request: Request, init?: RequestInit) => Promise<Response> {
  const given = typeof optionsOrInstance === 'function' ? optionsOrInstance : ky.create(optionsOrInstance)
  const defaults = defaultsOf(given)
  const { onUploadProgress } = defaults
  const mayForceRetry = defaults.retry === undefined && !!defaults.hooks?.afterResponse?.length
  const instance = given.create({ ...defaults, searchParams: undefined })

  function transport(request: Request, init?: RequestInit): Promise<Response> {
    // Any `init` at all, even ky's empty one, would reset the request's referrer.
    const extra = extraFields({ ...init, referrer: request.referrer, referrerPolicy: request.referrerPolicy })
    const send = (outgoing: Request): Promise<Response> => (defaults.fetch ?? fetch)(outgoing, extra)
    return onUploadProgress ? sendWithProgress(request, send, onUploadProgress) : send(request)
  }

  return async function kyFetch(request, extra) {
    const mayRepeat = (!!defaults.retry || mayForceRetry) && !isOneShot(request)
    const retries = mayRepeat && !!defaults.retry
    let opaque: Response | undefined
    let last: Response | undefined
    const options = {
      // The request's own values are nearer than the instance's.
      ...initOf(request, { ...extra, ...originOf(request)?.init }),
      headers: request.headers,
      signal: defaults.signal ? AbortSignal.any([request.signal, defaults.signal]) : request.signal,
      // With no methods, only a hook's `ky.retry()` repeats a request.
      ...(!retries && { retry: mayRepeat ? { limit: FORCED_RETRIES, methods: [] } : 0 }),
      timeout: defaults.timeout ?? false,
      // ky retries a status only by throwing it.
      throwHttpErrors: retries,
      onUploadProgress: undefined,
      async fetch(outgoing: Request, init?: RequestInit) {
        const response = (last = await transport(outgoing, init))
        // A copy, because ky's progress may lock the body before it fails.
        if (response.status === 0) opaque = copyOf(response)
        return response
      },
    } as Options

    // ky reads the body of a status that it throws, so a copy of the last one is kept.
    let failed: Response | undefined
    function keepFailure(state: { response: Response } | Request, _?: unknown, inVersion1?: Response): void {
      const response = inVersion1 ?? (state as { response: Response }).response
      discard(failed?.body)
      failed = response.ok ? undefined : copyOf(response)
    }
    if (retries) options.hooks = { afterResponse: [keepFailure] }

    try {
      // A hook that returns `ky.stop` leaves no response.
      const response = (await instance(await withSearch(request, defaults.searchParams), options)) ?? failed
      if (!response) throw new Error('a ky hook stopped the request')
      if (response !== failed) discard(failed?.body)
      // For its progress, ky 1 gives a new response, which has lost where a redirect led.
      if (response.url || !last) return response
      return withFieldsOf(
        { status: response.status, url: last.url, redirected: last.redirected, type: response.type },
        response,
      )
    } catch (error) {
      if (failed && error instanceof Error && 'response' in error) return failed
      discard(failed?.body)
      // WebKit gives an opaque reply a body, and ky's progress then fails on its status of 0.
      if (opaque) return opaque
      throw translate(error, request)
    }
  }
}
