import { batch } from '@preact/signals'
import { lapsedUser, session } from '../api/client.ts'
import { SignIn } from '../api/requests.ts'
import { Title } from './navigation.tsx'
import { notice } from './notice.tsx'
import { Source } from './source.tsx'
import { Failure } from './states.tsx'
import { reload } from './use-reply.ts'
import { useWrite } from './use-write.ts'

export function SignInForm() {
  const { write, isBusy, error } = useWrite<SignIn>('You were not signed in.')

  async function submit(event: SubmitEvent) {
    event.preventDefault()
    const fields = new FormData(event.target as HTMLFormElement)
    const body = { name: `${fields.get('name')}`, password: `${fields.get('password')}` }
    const result = await write(new SignIn({ body }))
    if (!result?.ok) return
    batch(() => {
      session.value = result.data
      lapsedUser.value = notice.value = undefined
      reload()
    })
  }

  return (
    <form class="card sign-in" onSubmit={submit}>
      <Title>Sign in to the tracker</Title>
      {lapsedUser.value ? (
        <p class="notice" role="alert">
          Your session has ended. Sign in again as {lapsedUser.value} to go on. What you typed is kept.
        </p>
      ) : (
        <p class="muted">
          This issue tracker is built on the package. It has no server: typed mocks answer every call, and
          nothing leaves your browser. Sign in as guest or as ada, with the password “demo”. Each may change
          only their own issues.
        </p>
      )}
      <div class="row">
        <label>
          Name
          <input name="name" defaultValue={lapsedUser.value ?? 'guest'} required autocomplete="off" />
        </label>
        <label>
          Password
          <input name="password" type="password" defaultValue="demo" autocomplete="off" />
        </label>
      </div>
      <Failure error={error} />
      <button class="primary" aria-disabled={isBusy}>
        {isBusy ? 'Signing in…' : 'Sign in'}
      </button>
      <Source of={[SignIn]} open={!lapsedUser.value} />
    </form>
  )
}
