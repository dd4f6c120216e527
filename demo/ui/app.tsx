import type { Signal } from '@preact/signals'
import { lapsedUser, session } from '../api/client.ts'
import type { Backend } from '../mocks/start.ts'
import { Intro, Outcome } from '../tour/tour.tsx'
import { Account } from './account.tsx'
import { ActivityFeed } from './activity.tsx'
import { ConfirmButton } from './confirm.tsx'
import { IssueForm } from './issue-form.tsx'
import { IssueList } from './issue-list.tsx'
import { IssueView } from './issue-view.tsx'
import { go, route } from './navigation.tsx'
import { Notice } from './notice.tsx'
import { SignInForm } from './sign-in.tsx'
import { ThemeButton } from './theme.tsx'

const BACKENDS: Record<Backend['kind'], string> = {
  starting: 'Starting the mocks…',
  worker: 'Mocked by a service worker',
  'in-page': 'No service worker can run here, so mockFetch answers in the page',
  network: 'Mocks are off, so calls go to the network',
  failed: 'The mocks could not be loaded. Reload the page to try again.',
}

function Screen() {
  const id = /^\/issues\/(\d+)$/.exec(route.value)?.[1]
  if (id) return <IssueView key={id} id={id} />
  if (route.value === '/new')
    return <IssueForm onSaved={(saved) => go(`/issues/${saved.id}`)} onCancel={() => go('/')} />
  return <IssueList />
}

export function App({ backend }: { backend: Signal<Backend> }) {
  const { kind, reset } = backend.value
  // The screen outlives a session that lapses, but never passes to another user.
  const user = session.value?.name ?? lapsedUser.value

  function startAfresh(): void {
    reset!()
    session.value = undefined
    go('/')
    location.reload()
  }

  return (
    <>
      <header class="masthead">
        <img src="favicon.svg" alt="" width={32} height={32} />
        <h1 class="grow">request-group</h1>
        <ThemeButton />
        <a class="button" href="manual/index.html">
          Manual
        </a>
      </header>
      <main>
        <Intro />
        <div class="column">
          <Outcome />
          <Notice />
          {session.value ? <Account name={session.value.name} /> : <SignInForm />}
          {user && (
            <div key={user} class={session.value ? 'tracker' : 'tracker lapsed'}>
              <Screen />
              <ActivityFeed />
            </div>
          )}
        </div>
        <div class="column side">
          <div id="devtools" />
          <p class="muted">One line gives any app these devtools. Switch on a fault, then use the tracker.</p>
        </div>
      </main>
      <footer class="row">
        <p class="muted grow">{BACKENDS[kind]}</p>
        {reset && (
          <ConfirmButton
            class="quiet"
            question="Reset the demo’s data?"
            detail="Your issues, files and activity go, in every tab, and the first ones come back."
            yes="Reset for good"
            onConfirm={startAfresh}
          >
            Reset data
          </ConfirmButton>
        )}
      </footer>
    </>
  )
}
