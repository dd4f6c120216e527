import { useState } from 'preact/hooks'
import type { RequestGroupError } from 'request-group'
import { viaKy } from 'request-group/ky'
import { api, transport } from '../api/client.ts'
import { AttachFile, DownloadFile, ListFiles } from '../api/requests.ts'
import type { Attachment } from '../api/schemas.ts'
import { Failure, Loading } from './states.tsx'
import { reload, useReply } from './use-reply.ts'

function save(contents: Blob, name: string): void {
  const href = URL.createObjectURL(contents)
  Object.assign(document.createElement('a'), { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

function FileRow({ file, onError }: { file: Attachment; onError(error?: RequestGroupError): void }) {
  const [progress, setProgress] = useState<number>()

  async function download() {
    setProgress(0)
    const fetch = viaKy({
      onDownloadProgress: ({ percent }) => setProgress(percent),
      fetch: (request) => transport.fetch(request as Request),
    })
    const result = await api.trySend(new DownloadFile({ params: { fileId: file.id } }), { fetch })
    setProgress(result.ok ? 1 : undefined)
    onError(result.ok ? undefined : result.error)
    if (result.ok) save(result.data, file.name)
  }

  return (
    <li>
      <span class="grow">
        {file.name} <span class="muted">{Math.ceil(file.size / 1000).toLocaleString('en')} KB</span>
      </span>
      {progress !== undefined && <progress aria-label={`Downloading ${file.name}`} value={progress} />}
      <button aria-label={`Download ${file.name}`} onClick={download}>
        Download
      </button>
    </li>
  )
}

export function Files({ id }: { id: string }) {
  const { data: files, error: listError, isLoading } = useReply(new ListFiles({ params: { id } }))
  const [error, setError] = useState<RequestGroupError>()

  async function attach(input: HTMLInputElement) {
    const file = input.files?.[0]
    if (!file) return
    const result = await api.trySend(new AttachFile({ params: { id }, body: { file } }))
    input.value = ''
    setError(result.ok ? undefined : result.error)
    if (result.ok) reload()
  }

  return (
    <section class="files">
      <h3>Files</h3>
      <Failure error={error ?? listError} />
      {isLoading && !files && <Loading rows={1} />}
      {files?.length === 0 && <p class="muted">No files yet.</p>}
      <ul>
        {files?.map((file) => (
          <FileRow key={file.id} file={file} onError={setError} />
        ))}
      </ul>
      <label>
        Attach a file
        <input type="file" onChange={({ currentTarget }) => attach(currentTarget)} />
      </label>
    </section>
  )
}
