import { ApiRequest, blob, typed, type Client } from 'request-group'
import { withUploadProgress } from './xhr-transport.ts'

class PutFile extends ApiRequest<typeof PutFile> {
  static readonly method = 'PUT'
  static readonly path = '/files/{name}'
  static readonly body = blob()
  static readonly response = typed<{ size: number }>()
}

export function upload(api: Client, file: File, bar: HTMLProgressElement, signal?: AbortSignal) {
  const fetch = withUploadProgress((share) => (bar.value = share))
  return api.send(new PutFile({ params: { name: file.name }, body: file }), { fetch, signal, timeout: false })
}
