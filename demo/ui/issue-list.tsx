import { signal } from '@preact/signals'
import { useEffect } from 'preact/hooks'
import { CountIssues, ListIssues } from '../api/requests.ts'
import { Title } from './navigation.tsx'
import { Source } from './source.tsx'
import { Failure, Loading } from './states.tsx'
import { reload, useReply } from './use-reply.ts'

// Outside the component, so that it is still there after a visit to an issue.
export const view = signal({ search: '', page: 1 })

function Pager({ pageCount }: { pageCount: number }) {
  const { page } = view.value
  const turn = (label: string, to: number) => {
    const exists = to >= 1 && to <= pageCount
    return (
      <button aria-disabled={!exists} onClick={() => exists && (view.value = { ...view.value, page: to })}>
        {label}
      </button>
    )
  }
  return (
    <nav class="pager" aria-label="Pages">
      {turn('Previous', page - 1)}
      <span class="muted">
        Page {page} of {pageCount}
      </span>
      {turn('Next', page + 1)}
    </nav>
  )
}

export function IssueList() {
  const { search, page } = view.value
  const { data, error, isLoading } = useReply(
    new ListIssues({ query: { search: search || undefined, sort: '-id', page, perPage: 5 } }),
  )
  const { data: counts, error: countError } = useReply(new CountIssues())

  // Deletes, here or in another tab, can take the page away.
  const isPastEnd = page > 1 && data?.issues.length === 0
  useEffect(() => {
    if (isPastEnd) view.value = { search, page: Math.max(1, Math.min(data.pageCount, page - 1)) }
  }, [data])

  return (
    <section class="card">
      <header>
        <Title>Issues</Title>
        <span class="muted grow">
          {counts && `${counts.open} open · ${counts.closed} closed`}
          {countError && 'Could not load the counts'}
        </span>
        <a class="button primary" href="#/new">
          New issue
        </a>
      </header>
      <input
        type="search"
        aria-label="Search issues"
        placeholder="Search issues"
        value={search}
        onInput={({ currentTarget }) => (view.value = { search: currentTarget.value, page: 1 })}
      />
      <Failure error={error} onRetry={reload} />
      {((isLoading && !data) || isPastEnd) && <Loading rows={5} />}
      {isLoading && !isPastEnd && data?.issues.length === 0 && <Loading rows={1} />}
      {!isLoading && !isPastEnd && data?.issues.length === 0 && (
        <p class="empty">{search ? `No issue matches “${search}”.` : 'No issues yet. Open the first one.'}</p>
      )}
      {!!data?.issues.length && (
        <>
          <ul class="issues" aria-label="Issues" aria-busy={isLoading}>
            {data.issues.map(({ id, title, label, state, author }) => (
              <li key={id}>
                <span class={`state ${state}`} />
                <div class="grow">
                  <a href={`#/issues/${id}`}>{title}</a>
                  <p class="muted">
                    #{id} · {state} · by {author}
                  </p>
                </div>
                <span class={`pill ${label}`}>{label}</span>
              </li>
            ))}
          </ul>
          <Pager pageCount={data.pageCount} />
        </>
      )}
      <Source of={[ListIssues, CountIssues]} />
    </section>
  )
}
