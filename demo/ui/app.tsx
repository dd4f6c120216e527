import { session } from '../api/client.ts'
import { MistakesPanel } from '../mistakes/mistakes-panel.tsx'
import type { Backend } from '../mocks/start.ts'
import { ActivityFeed } from './activity.tsx'
import { IssueForm } from './issue-form.tsx'
import { IssueList } from './issue-list.tsx'
import { IssueView } from './issue-view.tsx'
import { go, route } from './navigation.tsx'
import { signOut } from './session.ts'
import { SignInForm } from './sign-in.tsx'
import { reload } from './use-reply.ts'

const BACKENDS: Record<Backend['kind'], string> = {
  worker: 'Mocked by a service worker',
  'in-page': 'No service worker can run here, so mockFetch answers in the page',
  network: 'Mocks are off, so calls go to the network',
}

function toggleTheme(): void {
  const { dataset } = document.documentElement
  const isDark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches
  dataset.theme = isDark ? 'light' : 'dark'
}

function Tracker() {
  const id = /^\/issues\/(\d+)$/.exec(route.value)?.[1]
  if (id) return <IssueView key={id} id={id} />
  if (route.value === '/new')
    return <IssueForm onSaved={(saved) => go(`/issues/${saved.id}`)} onCancel={() => go('/')} />
  return <IssueList />
}

export function App({ backend }: { backend: Backend }) {
  function startAfresh(): void {
    backend.reset?.()
    session.value = undefined
    go('/')
    // Files and activity live in the page.
    location.reload()
  }

  return (
    <>
      <header class="masthead">
        <img src="favicon.svg" alt="" width={32} height={32} />
        <div class="grow">
          <h1>request-group</h1>
          <p class="muted">{BACKENDS[backend.kind]}</p>
        </div>
        <button class="quiet theme" aria-label="Switch between light and dark" onClick={toggleTheme}>
          ◐
        </button>
        {session.value && <button onClick={reload}>Refetch</button>}
        {backend.reset && <button onClick={startAfresh}>Reset data</button>}
        {session.value && <button onClick={signOut}>Sign out {session.value.name}</button>}
      </header>
      <main>
        <div class="column">
          {session.value ? (
            <>
              <Tracker />
              <ActivityFeed />
            </>
          ) : (
            <SignInForm />
          )}
        </div>
        <div class="column side">
          <div id="devtools" />
          <p class="muted">
            These are the devtools that any app can have. Switch on a fault, then press Refetch.
          </p>
        </div>
        <MistakesPanel />
      </main>
    </>
  )
}
