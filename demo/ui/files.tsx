import { useState } from 'preact/hooks'
import type { RequestGroupError } from 'request-group'
import { viaKy } from 'request-group/ky'
import { api, transport } from '../api/client.ts'
import { AttachFile, DownloadFile, ListFiles } from '../api/requests.ts'
import type { Attachment } from '../api/schemas.ts'
import { Failure, Loading } from './states.tsx'
import { reload, useReply } from './use-reply.ts'
import { useWrite } from './use-write.ts'

function save(contents: Blob, name: string): void {
  const href = URL.createObjectURL(contents)
  Object.assign(document.createElement('a'), { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

function FileRow({ file }: { file: Attachment }) {
  const [progress, setProgress] = useState<number>()
  const [error, setError] = useState<RequestGroupError>()
  const isBusy = progress !== undefined && progress < 1

  async function download() {
    if (isBusy) return
    setProgress(0)
    setError(undefined)
    const fetch = viaKy({
      onDownloadProgress: ({ percent }) => setProgress(percent),
      fetch: (request) => transport.fetch(request as Request),
    })
    const result = await api.trySend(new DownloadFile({ params: { fileId: file.id } }), { fetch })
    setProgress(result.ok ? 1 : undefined)
    if (result.ok) save(result.data, file.name)
    else setError(result.error)
  }

  return (
    <li>
      <span class="grow">
        {file.name} <span class="muted">{Math.ceil(file.size / 1000).toLocaleString('en')} KB</span>
      </span>
      {progress !== undefined && <progress aria-label={`Downloading ${file.name}`} value={progress} />}
      <button aria-label={`Download ${file.name}`} aria-disabled={isBusy} onClick={download}>
        Download
      </button>
      <Failure error={error} />
    </li>
  )
}

export function Files({ id }: { id: string }) {
  const { data: files, error: listError, isLoading, show } = useReply(new ListFiles({ params: { id } }))
  const { write, isBusy, error } = useWrite<AttachFile>('The file was not attached.')

  async function attach(input: HTMLInputElement) {
    const file = input.files?.[0]
    if (!file) return
    const result = await write(new AttachFile({ params: { id }, body: { file } }))
    input.value = ''
    if (!result?.ok) return
    if (files) show([...files, result.data])
    else reload()
  }

  return (
    <section class="files">
      <h3>Files</h3>
      <Failure error={listError} onRetry={reload} />
      {isLoading && !files && <Loading rows={1} />}
      {files?.length === 0 && <p class="muted">No files yet.</p>}
      <ul>
        {files?.map((file) => (
          <FileRow key={file.id} file={file} />
        ))}
      </ul>
      <label>
        Attach a file
        <input
          type="file"
          aria-disabled={isBusy}
          onClick={(event) => isBusy && event.preventDefault()}
          onChange={({ currentTarget }) => attach(currentTarget)}
        />
      </label>
      {isBusy && <p role="status">Uploading…</p>}
      <Failure error={error} />
    </section>
  )
}
