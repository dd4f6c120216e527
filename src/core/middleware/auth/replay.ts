// What a session does with a reply: it asks whether the session has expired, waits for a refresh, and sends again.
import { isWrite } from '../../call/order.ts'
import { leaveUnread } from '../../call/reply.ts'
import { toRequest } from '../../call/requests.ts'
import { hasSettled } from '../../call/step.ts'
import type { Call, Outgoing, Reply } from '../../call/step.ts'
import { TimeoutError } from '../../errors.ts'
import { withBody } from '../../formats/with-body.ts'
import { headerOf } from '../../header-of.ts'
import { Scope, within } from '../../scope.ts'
import { asFinal } from '../../transient.ts'
import { preview } from '../preview.ts'
import type { Owner } from './owner.ts'
import { deniedError } from './refresh-failure.ts'
import { REFRESH_MS } from './refreshes.ts'
import type { Denied, Refreshes } from './refreshes.ts'

const FIX = 'if refresh sends through this client, use the client that refresh is given, or pass auth: false'
/** A call that `refresh` itself has sent is probably waiting for itself, so it gives up sooner. */
const OWN_CALL_MS = 5000

/** An attempt that has had its reply. */
export interface Sent {
  readonly outgoing: Outgoing
  readonly reply: Reply
  readonly call: Call
  readonly owner: Owner
  readonly sentAt: number
}

/** Waits until the session is renewed, and gives the function that sends the call again, if it can be. */
type Recover = (denied: Denied) => Promise<(() => Promise<Reply>) | undefined>

/** What `shouldRefresh` gets. A good stream may never end, so its body shows only if it is plain JSON. */
async function shownToUser({ outgoing, reply, call }: Sent) {
  const { response } = reply
  const isLive = call.resolves(response) && (call.reads === 'stream' || call.reads === 'raw')
  const isJson = /[/+]json *(;|$)/i.test(headerOf(response.headers, 'content-type') ?? '')
  // A one-shot body has been used up.
  const shown = call.replayable ? outgoing : { ...outgoing, body: undefined, carrier: undefined }
  return {
    request: toRequest(shown, call.target),
    response: isLive && !isJson ? withBody(response, new Uint8Array()) : await preview(reply, call),
  }
}

/** A stream's format reads a body and not `bytes`, so it gets back what `shouldRefresh` has read. */
async function unread({ outgoing, reply, call }: Sent): Promise<Reply> {
  if (!reply.reading || call.reads !== 'stream' || !call.resolves(reply.response)) return reply
  const response = withBody(reply.response, await reply.reading)
  return leaveUnread({ response, url: reply.url, scope: new Scope(outgoing.scope) }, call)
}

/** How long a call waits, and the error that it gets after that. */
function patience({ options, ownCalls }: Refreshes, { call, reply }: Sent): [number | false, () => Error] {
  const { refreshTimeout: limit = call.settings.timeout || REFRESH_MS } = options
  if (ownCalls.has(call.scope) && (limit || Infinity) > OWN_CALL_MS)
    return [OWN_CALL_MS, () => deniedError(call, reply.response, ` on a call that refresh sent; ${FIX}`)]
  function timedOut(): Error {
    const advice = `if refresh asks the person to sign in, set refreshTimeout: false; ${FIX}`
    const error = new TimeoutError(
      `timed out after ${limit} ms, waiting for a token refresh; ${advice}`,
      call.target,
    )
    // `timeout` is for each attempt, but `refreshTimeout` is for the call.
    if (options.refreshTimeout) asFinal(error)
    return error
  }
  return [limit, timedOut]
}

/** The reply that a call goes on with: its own, or that of one replay. */
export async function replayIfExpired(refreshes: Refreshes, sent: Sent, recover: Recover): Promise<Reply> {
  const { outgoing, reply, call, owner, sentAt } = sent
  const { response } = reply
  const hasExpired =
    (await refreshes.options.shouldRefresh?.(await shownToUser(sent))) ?? response.status === 401
  if (!hasExpired || owner.hasLeft()) return unread(sent)

  let isOver = false
  // Middleware that has answered from a cache still wants the reply to its read.
  const isWanted = (): boolean => !hasSettled(call) || !isWrite(outgoing.method)
  const denied = { call, owner, response, sentAt, isWaiting: () => !isOver && isWanted() }
  // This reply may yet become the call's, so its attempt must not time out during the wait.
  reply.scope.stopTimers()
  try {
    const replay = await within(outgoing.scope, ...patience(refreshes, sent), async () => {
      // Somebody has signed in since a call with no account was sent. A refresh may have done that.
      if (!owner.isSignedIn()) await Promise.all(refreshes.underWay(call).map((refresh) => refresh.wait()))
      return recover(denied)
    })
    if (!replay || !call.replayable || !isWanted() || !owner.isSignedIn()) return unread(sent)
    reply.scope.close()
    return replay()
  } catch (error) {
    reply.scope.close()
    throw error
  } finally {
    isOver = true
  }
}
