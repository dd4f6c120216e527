import { useState } from 'preact/hooks'
import type { RequestGroupError } from 'request-group'
import { api } from '../api/client.ts'
import { CreateIssue, UpdateIssue } from '../api/requests.ts'
import { Draft, Label, State } from '../api/schemas.ts'
import type { Invalid, Issue } from '../api/schemas.ts'
import { Title } from './navigation.tsx'
import { Failure } from './states.tsx'

function Choice({
  label,
  name,
  options,
  chosen,
}: {
  label: string
  name: string
  options: string[]
  chosen?: string
}) {
  const [value, setValue] = useState(chosen ?? options[0])
  return (
    <label class="grow">
      {label}
      <select name={name} value={value} onChange={({ currentTarget }) => setValue(currentTarget.value)}>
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
  onCancel(): void
}) {
  const [{ fields, error, isBusy }, setState] = useState<
    Partial<Invalid> & { error?: RequestGroupError; isBusy?: true }
  >({})

  async function submit(event: SubmitEvent) {
    event.preventDefault()
    if (isBusy) return
    setState({ isBusy: true })
    const body = Draft.parse(Object.fromEntries(new FormData(event.target as HTMLFormElement)))
    const result = await api.trySend(
      issue ? new UpdateIssue({ params: { id: issue.id }, body }) : new CreateIssue({ body }),
    )

    if (result.ok) onSaved(result.data)
    // The kind and the status narrow the body to the 422's schema.
    else if (result.error.kind === 'api' && result.error.status === 422)
      setState({ fields: result.error.body.fields })
    else setState({ error: result.error })
  }

  const field = (name: keyof Invalid['fields']) => ({
    name,
    defaultValue: issue?.[name],
    'aria-invalid': !!fields?.[name],
    'aria-describedby': `${name}-problem`,
  })
  const problem = (name: keyof Invalid['fields']) => (
    <p id={`${name}-problem`} class="problem" aria-live="polite">
      {fields?.[name]}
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
        <Choice label="Label" name="label" options={Label.options} chosen={issue?.label} />
        <Choice label="State" name="state" options={State.options} chosen={issue?.state} />
      </div>
      <Failure error={error} />
      <div class="row">
        <button class="primary" aria-disabled={isBusy}>
          {isBusy ? 'Saving…' : 'Save'}
        </button>
        <button type="button" onClick={onCancel}>
          Cancel
        </button>
      </div>
    </form>
  )
}
