import { useState } from 'preact/hooks'
import { CreateIssue, UpdateIssue } from '../api/requests.ts'
import { Draft, Label, State } from '../api/schemas.ts'
import type { Invalid, Issue } from '../api/schemas.ts'
import { Title } from './navigation.tsx'
import { Source } from './source.tsx'
import { Failure } from './states.tsx'
import { useWrite } from './use-write.ts'

function Choice({
  label,
  name,
  options,
  chosen,
  isFixed,
}: {
  label: string
  name: string
  options: string[]
  chosen?: string
  isFixed: boolean
}) {
  const [value, setValue] = useState(chosen ?? options[0])
  return (
    <label class="grow">
      {label}
      <select
        name={name}
        disabled={isFixed}
        value={value}
        onChange={({ currentTarget }) => setValue(currentTarget.value)}
      >
        {options.map((option) => (
          <option key={option}>{option}</option>
        ))}
      </select>
    </label>
  )
}

export function IssueForm({
  issue,
  onSaved,
  onCancel,
}: {
  issue?: Issue
  onSaved(saved: Issue): void
  onCancel(theirs?: Issue): void
}) {
  const { write, isBusy, error } = useWrite<CreateIssue | UpdateIssue>('The issue was not saved.')
  /** What somebody else has saved since the form was opened. */
  const [theirs, setTheirs] = useState<Issue>()

  // The kind and the status narrow an error's body to its schema.
  const refusal = error?.kind === 'api' ? error : undefined
  const fields: Invalid['fields'] =
    refusal?.status === 422
      ? refusal.body.fields
      : refusal?.status === 409
        ? { title: 'Another issue already has this title.' }
        : {}
  const isExplained = fields.title || fields.description || refusal?.status === 412

  async function submit(event: SubmitEvent) {
    event.preventDefault()
    if (isBusy) return
    const body = Draft.parse(Object.fromEntries(new FormData(event.target as HTMLFormElement)))
    const result = await write(
      issue
        ? new UpdateIssue({ params: { id: issue.id }, body: { ...body, version: (theirs ?? issue).version } })
        : new CreateIssue({ body }),
    )
    if (result?.ok) onSaved(result.data)
    else if (result?.error.kind === 'api' && result.error.status === 412) setTheirs(result.error.body.current)
  }

  const field = (name: keyof Invalid['fields']) => ({
    name,
    defaultValue: issue?.[name],
    'aria-invalid': !!fields[name],
    readOnly: isBusy,
    'aria-describedby': `${name}-problem`,
  })
  const problem = (name: keyof Invalid['fields']) => (
    <p id={`${name}-problem`} class="problem" aria-live="polite">
      {fields[name]}
    </p>
  )

  return (
    <form class="card" onSubmit={submit}>
      <Title>{issue ? `Edit issue #${issue.id}` : 'New issue'}</Title>
      <div>
        <label>
          Title
          <input {...field('title')} autocomplete="off" />
        </label>
        {problem('title')}
      </div>
      <div>
        <label>
          Description
          <textarea {...field('description')} rows={5} />
        </label>
        {problem('description')}
      </div>
      <div class="row">
        <Choice label="Label" name="label" options={Label.options} chosen={issue?.label} isFixed={isBusy} />
        <Choice label="State" name="state" options={State.options} chosen={issue?.state} isFixed={isBusy} />
      </div>
      {theirs && (
        <div class="notice" role="alert">
          <p>This issue was changed elsewhere while you were editing, so yours is not saved. It now says:</p>
          <blockquote>
            <strong>{theirs.title}</strong> ({theirs.label}, {theirs.state})
            <p class="description">{theirs.description}</p>
          </blockquote>
        </div>
      )}
      <Failure error={isExplained ? undefined : error} />
      <div class="row">
        <button class="primary" aria-disabled={isBusy}>
          {isBusy ? 'Saving…' : theirs ? 'Save mine over it' : 'Save'}
        </button>
        <button type="button" disabled={isBusy} onClick={() => onCancel(theirs)}>
          Cancel
        </button>
      </div>
      <Source of={[issue ? UpdateIssue : CreateIssue]} />
    </form>
  )
}
