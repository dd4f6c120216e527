import { useState } from 'preact/hooks'
import type { RequestGroupError } from 'request-group'
import { api, session } from '../api/client.ts'
import { SignIn } from '../api/requests.ts'
import { Failure } from './states.tsx'

export function SignInForm() {
  const [error, setError] = useState<RequestGroupError>()
  const [isBusy, setBusy] = useState(false)

  async function submit(event: SubmitEvent) {
    event.preventDefault()
    if (isBusy) return
    setBusy(true)
    const fields = new FormData(event.target as HTMLFormElement)
    const body = { name: `${fields.get('name')}`, password: `${fields.get('password')}` }
    const result = await api.trySend(new SignIn({ body }))
    setBusy(false)
    if (result.ok) session.value = result.data
    else setError(result.error)
  }

  return (
    <form class="card sign-in" onSubmit={submit}>
      <h2>Sign in to the tracker</h2>
      <p class="muted">
        There is no back end: typed mocks answer every call, and nothing leaves your browser.
      </p>
      <p class="muted">
        Sign in as guest or as ada, with the password “demo”. Each may change only their own issues.
      </p>
      <label>
        Name
        <input name="name" defaultValue="guest" required autocomplete="off" />
      </label>
      <label>
        Password
        <input name="password" type="password" defaultValue="demo" autocomplete="off" />
      </label>
      <Failure error={error} />
      <button class="primary" aria-disabled={isBusy}>
        {isBusy ? 'Signing in…' : 'Sign in'}
      </button>
    </form>
  )
}
