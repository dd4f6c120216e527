import { useState } from 'preact/hooks'
import { api, session } from '../api/client.ts'
import { SignOut } from '../api/requests.ts'
import { view } from './issue-list.tsx'
import { notice } from './notice.tsx'
import { explain } from './states.tsx'
import { reload } from './use-reply.ts'

export function Account({ name }: { name: string }) {
  const [isBusy, setBusy] = useState(false)

  /** The tab forgets its tokens even if the server cannot be told. */
  async function signOut() {
    if (isBusy) return
    setBusy(true)
    const result = await api.trySend(new SignOut(), { retry: false })
    notice.value = result.ok
      ? undefined
      : `You are signed out here, but the server could not end the session. ${explain(result.error)}`
    session.value = undefined
    view.value = { search: '', page: 1 }
  }

  return (
    <div class="row account">
      <p class="muted grow">
        Signed in as <strong>{name}</strong>
      </p>
      <button class="quiet" onClick={reload}>
        Refetch
      </button>
      <button class="quiet" aria-disabled={isBusy} onClick={signOut}>
        {isBusy ? 'Signing out…' : 'Sign out'}
      </button>
    </div>
  )
}
