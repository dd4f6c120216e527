import { useState } from 'preact/hooks'
import { AttachFile, DeleteIssue, DownloadFile, GetIssue, ListFiles } from '../api/requests.ts'
import type { Issue } from '../api/schemas.ts'
import { ConfirmButton } from './confirm.tsx'
import { Files } from './files.tsx'
import { IssueForm } from './issue-form.tsx'
import { go, Title } from './navigation.tsx'
import { Source } from './source.tsx'
import { Failure, Loading } from './states.tsx'
import { reload, useReply } from './use-reply.ts'
import { useWrite } from './use-write.ts'

export function IssueView({ id }: { id: string }) {
  const { data: issue, error, isLoading, show } = useReply(new GetIssue({ params: { id } }))
  const deletion = useWrite<DeleteIssue>(`Issue #${id} was not deleted.`)
  // Held apart from the reply, so that a reload changes neither the draft nor the version that it started from.
  const [edited, setEdited] = useState<Issue>()

  async function remove() {
    if ((await deletion.write(new DeleteIssue({ params: { id } })))?.ok) go('/')
  }

  function closeForm(newer?: Issue) {
    if (newer) show(newer)
    setEdited(undefined)
  }

  if (edited) return <IssueForm issue={edited} onSaved={closeForm} onCancel={closeForm} />

  return (
    <article class="card" aria-busy={isLoading || deletion.isBusy}>
      <a href="#/">← All issues</a>
      <Title>{issue?.title ?? `Issue #${id}`}</Title>
      <Failure error={error} onRetry={reload} />
      {isLoading && !issue && <Loading rows={3} />}
      {issue && (
        <>
          <p class="row muted">
            <span class={`state ${issue.state}`} />#{issue.id} · {issue.state} · by {issue.author}
            <span class={`pill ${issue.label}`}>{issue.label}</span>
          </p>
          <p class="description">{issue.description}</p>
          <Failure error={deletion.error} />
          <div class="row">
            <button disabled={deletion.isBusy} onClick={() => setEdited(issue)}>
              Edit
            </button>
            <ConfirmButton
              class="danger"
              question={`Delete issue #${id}?`}
              detail="Its files go with it. This cannot be undone."
              yes="Delete for good"
              isBusy={deletion.isBusy}
              onConfirm={remove}
            >
              {deletion.isBusy ? 'Deleting…' : 'Delete'}
            </ConfirmButton>
          </div>
          <Files id={id} />
        </>
      )}
      <Source of={[GetIssue, DeleteIssue, ListFiles, AttachFile, DownloadFile]} />
    </article>
  )
}
