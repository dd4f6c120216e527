const BODYLESS_STATUSES = [204, 205, 304]

function responseOf(xhr: XMLHttpRequest): Response {
  const headers = new Headers()
  for (const [, name, value] of xhr.getAllResponseHeaders().matchAll(/^(.+?): (.*)/gm))
    headers.append(name!, value!)
  return new Response(BODYLESS_STATUSES.includes(xhr.status) ? null : xhr.response, {
    status: xhr.status,
    headers,
  })
}

/**
 * A transport that reports the share of an upload that has been sent, from 0 to 1, afresh for each attempt. Unlike
 * `fetch`, it gives the reply only once that is whole, and always follows redirects.
 */
export function withUploadProgress(report: (share: number) => void): (request: Request) => Promise<Response> {
  return async function send(request) {
    // `apiKey` asks for this, so that a redirect cannot take the key to another origin.
    if (request.redirect !== 'follow') throw new TypeError('XMLHttpRequest cannot refuse a redirect')
    const body = await request.blob()
    request.signal.throwIfAborted()

    const xhr = new XMLHttpRequest()
    await new Promise((resolve, reject) => {
      xhr.open(request.method, request.url)
      xhr.responseType = 'blob'
      xhr.withCredentials = request.credentials === 'include'
      for (const [name, value] of request.headers) xhr.setRequestHeader(name, value)
      xhr.upload.onprogress = ({ loaded, total }) => report(loaded / total)
      xhr.onload = resolve
      xhr.onerror = () => reject(new TypeError('the request failed'))
      xhr.onabort = () => reject(request.signal.reason)
      request.signal.addEventListener('abort', () => xhr.abort())
      xhr.send(body.size > 0 ? body : null)
    })
    return responseOf(xhr)
  }
}
