// The only way by which a recorded call reaches the screen, the clipboard or a file.
import { joined } from '../../core/formats/chunks.ts'
import { contentCodec } from '../../core/formats/format.ts'
import { codecOf } from '../../core/formats/json.ts'
import { textIn } from '../har/exchange.ts'
import type { Exchange } from '../har/exchange.ts'
import { maskAll } from '../har/mask-all.ts'
import { maskCall, maskers } from '../har/mask-call.ts'
import type { Subject } from '../har/mask-call.ts'
import { isMultipart } from '../har/parts.ts'
import { standIns } from '../har/stand-ins.ts'
import type { StandIns } from '../har/stand-ins.ts'
import type { Bytes } from '../../core/values/kinds.ts'
import { editOf, withSecrets } from './edited-reply.ts'
import type { Edit } from './edited-reply.ts'
import type { Attempt, Body, CallRecord } from './store.ts'

/** After this many calls, the credentials of those that are no longer kept are forgotten. */
const MAX_LEARNED = 2000

const bytesOf = ({ pieces }: Body): Bytes =>
  joined(
    pieces,
    pieces.reduce((sum, { length }) => sum + length, 0),
  )

/** An edit may have moved a credential to where no name gives it away. */
function seekEdited(stock: StandIns, edit: Edit | undefined): void {
  for (const value of edit?.original?.secrets?.values() ?? []) stock.seek(value)
}

/** A credential that is too short to be found again, such as a PIN, keeps its stand-in. */
function editedBody(edit: Edit): Bytes {
  const stock = standIns()
  seekEdited(stock, edit)
  const findable = [...(edit.original?.secrets ?? [])].filter(([, value]) => stock.scrub(value) !== value)
  return new TextEncoder().encode(withSecrets(edit.reply, new Map(findable)))
}

/** Of a stream that is still open, or was left, it gives the whole lines. */
function replyBody({ member }: CallRecord, { reply, outcome, edit }: Attempt): Bytes | undefined {
  if (edit?.original?.secrets?.size) return editedBody(edit)
  const bytes = bytesOf(reply)
  if (reply.isWhole) return bytes
  const hasItems = Number(outcome) < 300 && codecOf(member.definition.response)?.streams
  return hasItems && bytes.length > 0 ? bytes.subarray(0, bytes.lastIndexOf(10) + 1) : undefined
}

function candidatesOf({ member: { definition }, settings, params }: CallRecord): Subject['candidates'] {
  return [{ endpoint: { definition, settings }, matched: { params } }]
}

function subjectOf(call: CallRecord, attempt: Attempt): Subject {
  const { start, end = start, url, headers, body, outcome, replyHeaders } = attempt
  const exchange = {
    index: 0,
    startedAt: new Date(performance.timeOrigin + start).toISOString(),
    duration: end - start,
    method: call.member.definition.method,
    url: new URL(url),
    request: { headers, body: () => (body.isWhole ? bytesOf(body) : undefined) },
    status: Number(outcome) || 0,
    reply: { headers: replyHeaders, body: () => replyBody(call, attempt) },
  }
  return { exchange, candidates: candidatesOf(call) }
}

/** Whether the last reply has all been seen, and is text that an editor would give back unharmed. */
export function isEditable(call: CallRecord): boolean {
  const attempt = call.attempts.at(-1)
  if (!attempt || !Number(attempt.outcome)) return false
  const { status, reply } = subjectOf(call, attempt).exchange
  const declared = codecOf(call.member.definition.response)
  const codec = declared && status < 300 ? contentCodec(declared, status) : undefined
  if (codec?.streams || codec?.binary || isMultipart(reply)) return false
  return status === 204 || textIn(reply) !== undefined
}

export interface MaskedCall {
  /** The last attempt. */
  exchange: Exchange | undefined
  /** Masks JSON that was sent, JSON that was received, and a message. */
  sent(json: string): string
  received(json: string): string
  scrub(text: string): string
  /** The real text of the reply, only to tell which of its numbers are masked. */
  realReply(): string | undefined
}

export type Masking = ReturnType<typeof masking>

/** A credential that one call names is also hidden where another shows it bare. */
export function masking(calls: CallRecord[]) {
  let stock = standIns()
  let learned = new WeakMap<CallRecord, number>()
  let count = 0

  function learn(): void {
    if (count > MAX_LEARNED) [stock, learned, count] = [standIns(), new WeakMap(), 0]
    for (const call of calls.filter((one) => learned.get(one) !== one.version)) {
      if (!learned.has(call)) count++
      learned.set(call, call.version)
      maskers(stock, { candidates: candidatesOf(call) }, { isSent: true }).text(call.input)
      for (const attempt of call.attempts) {
        seekEdited(stock, attempt.edit)
        const subject = subjectOf(call, attempt)
        // A long stream would be read again for each of its pieces. Its items are masked as they are shown.
        if (call.isStreaming) subject.exchange.reply.body = () => undefined
        maskCall(subject, stock)
      }
    }
  }

  function of(call: CallRecord, withReply = true): MaskedCall {
    learn()
    const last = call.attempts.at(-1)
    const subject = last && subjectOf(call, last)
    if (subject && !withReply) subject.exchange.reply.body = () => undefined
    const [sent, received] = [true, false].map((isSent) =>
      maskers(stock, { candidates: candidatesOf(call) }, { isSent }),
    )
    return {
      exchange: subject && maskCall(subject, stock),
      sent: sent!.text,
      received: received!.text,
      scrub: sent!.scrub,
      realReply: () => subject && textIn(subject.exchange.reply),
    }
  }

  /** The finished attempts of some calls, with stand-ins that pass their schemas. */
  async function forReplay(wanted: CallRecord[]): Promise<Exchange[]> {
    const all = [...new Set([...calls, ...wanted])].flatMap((call) =>
      call.attempts.filter(({ end }) => end).map((attempt) => ({ call, subject: subjectOf(call, attempt) })),
    )
    const fresh = standIns()
    for (const { edit } of all.flatMap(({ call }) => call.attempts)) seekEdited(fresh, edit)
    const masked = await maskAll(
      all.map(({ subject }) => subject),
      () => () => {},
      fresh,
    )
    return masked.filter((_, index) => wanted.includes(all[index]!.call))
  }

  /** A call's last reply, to be edited. */
  function forEdit(call: CallRecord): Edit {
    const attempt = call.attempts.findLast(({ end }) => end)
    if (!attempt || attempt.edit) return attempt?.edit ?? { reply: '' }
    learn()
    const subject = subjectOf(call, attempt)
    // `learn` has not read a stream that is open.
    maskCall(subject, stock)
    const [real, masked] = [subject.exchange, maskCall(subject, stock)].map(({ reply }) => ({
      text: textIn(reply) ?? '',
      headers: reply.headers,
    }))
    const { reply, headers, secrets } = editOf(real!, masked!, stock.of)
    const { status } = subject.exchange
    // An edit gives an empty success a body, and so cannot keep a status such as 204.
    return { reply, original: { secrets, headers, ...((reply || status >= 300) && { status }) } }
  }

  return {
    of,
    forReplay,
    forEdit,
    /** For the screen only. */ reveal: (standIn: string) => stock.behind(standIn),
  }
}
