import ky from 'ky'
import type { KyInstance, Options } from 'ky'
import { discard } from '../client/read-body.ts'
import { withUrl } from '../client/with-url.ts'
import { TimeoutError } from '../errors.ts'
import { tagOf } from '../formats/raw-body.ts'
import { serializeQuery } from '../request/query.ts'
import type { Values } from '../request/template.ts'
import { joinUrl } from '../request/url.ts'
import { isOneShot, sendWithProgress } from './upload.ts'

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
  return withUrl(request, joinUrl(request.url, '', `${added}`), !isOneShot(request))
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
export function viaKy(optionsOrInstance: Options | KyInstance = {}): (request: Request) => Promise<Response> {
  const given = typeof optionsOrInstance === 'function' ? optionsOrInstance : ky.create(optionsOrInstance)
  const defaults = defaultsOf(given)
  const { onUploadProgress } = defaults
  const instance = given.create({ ...defaults, searchParams: undefined })

  function transport(request: Request, init?: RequestInit): Promise<Response> {
    const send = (outgoing: Request): Promise<Response> => (defaults.fetch ?? fetch)(outgoing, init)
    return onUploadProgress ? sendWithProgress(request, send, onUploadProgress) : send(request)
  }

  return async function kyFetch(request) {
    const retries = !!defaults.retry && !isOneShot(request)
    let opaque: Response | undefined
    const options = {
      // The request's own values are nearer than the instance's.
      headers: request.headers,
      signal: defaults.signal ? AbortSignal.any([request.signal, defaults.signal]) : request.signal,
      referrer: defaults.referrer ?? request.referrer,
      referrerPolicy: request.referrerPolicy || defaults.referrerPolicy,
      ...(request.redirect !== 'follow' && { redirect: request.redirect }),
      ...(!retries && { retry: 0 }),
      timeout: defaults.timeout ?? false,
      // ky retries a status only by throwing it.
      throwHttpErrors: retries,
      onUploadProgress: undefined,
      async fetch(outgoing: Request, init?: RequestInit) {
        const response = await transport(outgoing, init)
        // A copy, because ky's progress may lock the body before it fails.
        if (response.status === 0) opaque = response.clone()
        return response
      },
    } as Options

    // ky reads the body of a status that it throws, so a copy of the last one is kept.
    let failed: Response | undefined
    function keepFailure(state: { response: Response } | Request, _?: unknown, inVersion1?: Response): void {
      const response = inVersion1 ?? (state as { response: Response }).response
      discard(failed?.body)
      failed = response.ok ? undefined : response.clone()
    }
    if (retries) options.hooks = { afterResponse: [keepFailure] }

    try {
      // A hook that returns `ky.stop` leaves no response.
      const response = (await instance(await withSearch(request, defaults.searchParams), options)) ?? failed
      if (!response) throw new Error('a ky hook stopped the request')
      if (response !== failed) discard(failed?.body)
      return response
    } catch (error) {
      if (failed && error instanceof Error && 'response' in error) return failed
      discard(failed?.body)
      // WebKit gives an opaque reply a body, and ky's progress then fails on its status of 0.
      if (opaque) return opaque
      throw translate(error, request)
    }
  }
}
