import { effect } from '@preact/signals'
import { session } from '../api/client.ts'
import { Tokens } from '../api/schemas.ts'

const KEY = 'tracker:session'

/** Keeps a tab signed in over a reload. Each tab has its own session, so two users can work side by side. */
export function resumeSession(): void {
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
}
