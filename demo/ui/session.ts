import { effect } from '@preact/signals'
import { api, session } from '../api/client.ts'
import { GetMe, SignOut } from '../api/requests.ts'
import { Tokens } from '../api/schemas.ts'

const KEY = 'tracker:session'

/** Keeps a tab signed in over a reload. Each tab has its own session, so two users can work side by side. */
export async function resumeSession(): Promise<void> {
  try {
    session.value = Tokens.safeParse(JSON.parse(sessionStorage.getItem(KEY) ?? 'null')).data
  } catch (error) {
    console.warn('The stored session cannot be read.', error)
  }
  effect(() => {
    const text = JSON.stringify(session.value ?? null)
    try {
      sessionStorage.setItem(KEY, text)
    } catch (error) {
      console.warn('The session lasts only until a reload.', error)
    }
  })
  // Tokens that the server refuses end the session here, before the tracker shows.
  if (session.value) await api.trySend(new GetMe())
}

/** The tab forgets its tokens even if the server cannot be told. */
export async function signOut(): Promise<void> {
  await api.trySend(new SignOut(), { retry: false })
  session.value = undefined
}
