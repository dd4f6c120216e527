// Builds recordings for tests, in the shape that browsers write.

interface Parts {
  status?: number
  /** The reply, as JSON. */
  json?: unknown
  /** The request's body, as JSON. */
  body?: unknown
  headers?: Record<string, string>
  replyHeaders?: Record<string, string>
  content?: object
  postData?: object
  more?: object
}

const listed = (headers: object = {}) => Object.entries(headers).map(([name, value]) => ({ name, value }))
const asJson = (value: unknown) =>
  value === undefined ? undefined : { mimeType: 'application/json', text: JSON.stringify(value) }

/** `line` is a method and a URL. A path is taken to be on `https://api.test/v1`. */
export function entry(line: string, parts: Parts = {}): object {
  const [method, url = ''] = line.split(' ')
  const { status = 200, content = asJson(parts.json) ?? { size: 0 }, postData = asJson(parts.body) } = parts
  return {
    startedDateTime: '2026-01-01T00:00:00.000Z',
    request: {
      method,
      url: url.startsWith('/') ? `https://api.test/v1${url}` : url,
      headers: listed(parts.headers),
      postData,
    },
    response: { status, headers: listed(parts.replyHeaders), content },
    ...parts.more,
  }
}

export const harOf = (...entries: unknown[]): object => ({ log: { version: '1.2', entries } })
