/** A copy of a response with another body. It keeps what the constructor drops, such as `url`. */
export function withBody(response: Response, body: BodyInit, headers = response.headers): Response {
  const { status, statusText, url, redirected, type } = response
  // The constructor refuses a body on some statuses, and statuses that real servers do send.
  const copy = new Response([204, 205, 304].includes(status) ? null : body, {
    status: status >= 200 && status <= 599 ? status : 500,
    statusText: /^[ -~]*$/.test(statusText) ? statusText : '',
    headers,
  })
  for (const [name, value] of Object.entries({ status, url, redirected, type })) {
    Object.defineProperty(copy, name, { value })
  }
  return copy
}
