/** Stands in for `blocking` in a browser bundle, which has no worker threads and must not block. */
export function blocking(): never {
  throw new Error('request-group/blocking runs only in Node. In a browser, use `await api.send(…)`.')
}
