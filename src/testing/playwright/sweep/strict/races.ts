// Which calls get `'twice'` and `'late'`, and one run of either.
import { isWrite } from '../../../../core/call/order.ts'
import { literal } from '../../../source-text.ts'
import type { Attempt } from '../fault-cases.ts'
import type { Action } from '../observe/gate.ts'
import type { SeenCall } from '../observe/intercept.ts'
import { titleOf } from '../report/summary.ts'
import type { CleanRun } from '../runs/clean.ts'
import type { Session } from '../session.ts'
import type { Target } from '../target.ts'
import { actionsAfter, runLate } from './late.ts'
import { isRepeatable } from './repeat.ts'
import { runTwice } from './twice.ts'

type Race = 'twice' | 'late'

/** Whether it could do harm at all. A second PUT or DELETE changes nothing more. */
export const mayRace = (fault: Race, method: string): boolean =>
  fault === 'twice' ? method === 'POST' || method === 'PATCH' : !isWrite(method)

/** Why a call cannot have it, if it cannot. */
export function obstacleToRace(fault: Race, call: SeenCall, clean: CleanRun): string | undefined {
  if (!mayRace(fault, call.method)) return fault === 'twice' ? 'it is no POST or PATCH' : 'it is no read'
  if (call.isLate) return 'a timer sends it, and no action of the flow'
  if (fault === 'twice')
    return isRepeatable(clean.actions[call.actions - 1]) ? undefined : 'no click or key of the flow sends it'
  return actionsAfter(call.actions, clean).length > 0 ? undefined : 'the flow does nothing more on this page'
}

/** What is typed is left out, since it may be a password. */
function inWords({ owner, name, args }: Action): string {
  const subject = owner === 'frame' && typeof args[0] === 'string' && name !== 'evaluate' && name !== 'goto'
  return subject
    ? `${name} ${literal(args[0].replaceAll('internal:', '').replace(/"[is]\]?$|"[is](?=\])/g, (end: string) => end.replace(/[is]/, '')))}`
    : name
}

function stepsOf(fault: Race, { endpoint, actions }: Target, clean: CleanRun): string {
  const sender = `step ${actions} of the flow (${inWords(clean.actions[actions - 1]!)})`
  if (fault === 'twice') return `slow the network down, and do ${sender} twice`
  const next = actionsAfter(actions, clean).map(inWords).join(', then ')
  return `delay the reply of ${endpoint.identity} to ${sender}, and meanwhile ${next}`
}

export async function attemptRace(target: Target, fault: Race, session: Session): Promise<Attempt> {
  const { setup, clean } = session
  const title = titleOf({ endpoint: target.endpoint.identity, fault, after: target.after })
  // Only a whole reply can be asked for and held, and a stream has no end.
  const asksFirst = session.mayAsk(target.endpoint) && !!target.call.reply?.isJson
  const run = await session.run(title, async () =>
    fault === 'twice'
      ? runTwice(setup, target, clean)
      : ((await runLate(setup, target, clean, asksFirst)) ?? (await runLate(setup, target, clean, false))!),
  )
  return { run, judged: run.judged, picture: run.pictures.last, line: stepsOf(fault, target, clean) }
}
