// What every runtime must do alike. `file` is one from disk, where there is a disk.
import { ApiRequest, bearer, exponential, file, multipart, requestGroup, sse, typed } from 'request-group'

const endpoint = (method, path, statics) =>
  Object.assign(class extends ApiRequest {}, { method, path }, statics)
const Flaky = endpoint('GET', '/flaky', { response: typed() })
const Missing = endpoint('GET', '/missing', { errors: { 404: typed() } })
const Refresh = endpoint('POST', '/refresh', { response: typed() })
const Upload = endpoint('POST', '/upload', { body: multipart(typed()), response: typed() })
const Download = endpoint('GET', '/download', { response: file() })
const Events = endpoint('GET', '/events', { response: sse(typed()) })
const Stalled = endpoint('GET', '/stalled', { response: typed() })

export async function scenario(baseUrl, upload) {
  let token = 'stale'
  const auth = bearer(() => token, {
    refresh: (client) => client.send(new Refresh()),
    save: (fresh) => (token = fresh),
  })
  const classes = [Flaky, Missing, Refresh, Upload, Download, Events, Stalled]
  const api = requestGroup({ baseUrl, retry: exponential({ baseDelay: 1 }), auth }, classes)
  const errorOf = async (...call) => (await api.trySend(...call)).error
  const send = (note, use) => api.send(new Upload({ body: { note, file: upload } }), { use })

  const json = await api.send(new Flaky())
  const { kind, status, body } = await errorOf(new Missing())
  const download = await api.send(new Download())
  const events = []
  for await (const { data } of await api.send(new Events())) events.push(data)
  const controller = new AbortController()
  setTimeout(() => controller.abort(), 100)

  return {
    abort: (await errorOf(new Stalled(), { signal: controller.signal })).kind,
    timeout: (await errorOf(new Stalled(), { timeout: 100, retry: false })).kind,
    json,
    token,
    error: { kind, status, body },
    uploads: [await send('one'), await send('two\nlines'), await send('one', [(sent, next) => next(sent)])],
    download: [download.name, download.size],
    events,
  }
}
