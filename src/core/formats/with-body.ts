import { keepCopy } from './copy-of.ts'

const BODYLESS_STATUSES = [204, 205, 304]

/** Gives a response what its constructor drops, such as `url`, and makes its clones safe and as complete. */
export function withFieldsOf(
  { status, url, redirected, type }: Pick<Response, 'status' | 'url' | 'redirected' | 'type'>,
  response: Response,
): Response {
  // A tracer's `Proxy` has a `clone` that calls its target's, which is the one set below. So this looks behind it.
  const plainClone: Response['clone'] =
    Object.getOwnPropertyDescriptor(response, 'clone')?.value ??
    Object.getPrototypeOf(response)?.clone ??
    response.clone
  function clone(this: Response | undefined): Response {
    return withFieldsOf(response, keepCopy(response, plainClone.call(this ?? response)))
  }
  const fields = { status, url, redirected, type }
  for (const name of ['status', 'url', 'redirected', 'type'] as const) {
    if (response[name] !== fields[name])
      Object.defineProperty(response, name, { value: fields[name], configurable: true })
  }
  Object.defineProperty(response, 'clone', { value: clone, configurable: true })
  // React Native's polyfill would read bytes as Latin-1.
  if (!('body' in response)) {
    const polyfilled: Response = response
    polyfilled.text = async () => new TextDecoder().decode(await polyfilled.arrayBuffer())
  }
  return response
}

/** A copy of a response with another body. */
export function withBody(response: Response, body: BodyInit | null, headers = response.headers): Response {
  const { status, statusText } = response
  // The constructor refuses a body on some statuses, and statuses that real servers do send.
  const copy = new Response(BODYLESS_STATUSES.includes(status) ? null : body, {
    status: status >= 200 && status <= 599 ? status : 500,
    statusText: /^[ -~]*$/.test(statusText) ? statusText : '',
    headers,
  })
  return withFieldsOf(response, copy)
}
