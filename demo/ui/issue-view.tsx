import { useState } from 'preact/hooks'
import type { RequestGroupError } from 'request-group'
import { api } from '../api/client.ts'
import { DeleteIssue, GetIssue } from '../api/requests.ts'
import { Files } from './files.tsx'
import { IssueForm } from './issue-form.tsx'
import { view } from './issue-list.tsx'
import { go, Title } from './navigation.tsx'
import { Failure, Loading } from './states.tsx'
import { reload, useReply } from './use-reply.ts'

export function IssueView({ id }: { id: string }) {
  const { data: issue, error, isLoading } = useReply(new GetIssue({ params: { id } }))
  const [mode, setMode] = useState<'view' | 'edit' | 'confirm'>('view')
  const [deleteError, setDeleteError] = useState<RequestGroupError>()
  const isConfirming = mode === 'confirm'

  async function remove() {
    const result = await api.trySend(new DeleteIssue({ params: { id } }))
    if (!result.ok) return setDeleteError(result.error)
    view.value = { ...view.value, page: 1 }
    go('/')
  }

  function saved() {
    setMode('view')
    reload()
  }

  // Held apart from the reply, so that a failed reload does not take the visitor's draft with it.
  const [edited, setEdited] = useState(issue)
  if (mode === 'edit') return <IssueForm issue={edited} onSaved={saved} onCancel={() => setMode('view')} />

  return (
    <article class="card">
      <a href="#/">← All issues</a>
      <Failure error={error} onRetry={reload} />
      {isLoading && !issue && <Loading rows={3} />}
      {issue && (
        <>
          <Title>{issue.title}</Title>
          <p class="row muted">
            <span class={`state ${issue.state}`} />#{issue.id} · {issue.state} · by {issue.author}
            <span class={`pill ${issue.label}`}>{issue.label}</span>
          </p>
          <p class="description">{issue.description}</p>
          <Failure error={deleteError} />
          <div class="row">
            <button onClick={() => (setEdited(issue), setMode(isConfirming ? 'view' : 'edit'))}>
              {isConfirming ? 'Keep it' : 'Edit'}
            </button>
            <button class="danger" onClick={() => (isConfirming ? remove() : setMode('confirm'))}>
              {isConfirming ? 'Delete for good' : 'Delete'}
            </button>
          </div>
          <Files id={id} />
        </>
      )}
    </article>
  )
}
