import { RequestGroupError } from '../../errors.ts'
import { isFrameworkSignal } from '../../failures.ts'
import type { Scope } from '../../scope.ts'

/** If the call ends with `thrown`, which a user's function threw, `onError` gets `reported` for it. */
export function reportAs(call: Scope, thrown: unknown, reported: Error): void {
  // Routers redirect by throwing a `Response`.
  const isSteering = isFrameworkSignal(thrown) || thrown instanceof Response
  if (!isSteering && !(thrown instanceof RequestGroupError))
    call.reportFor = (error) => (error === thrown ? reported : undefined)
}
