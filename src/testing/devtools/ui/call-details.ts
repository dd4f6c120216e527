// What an opened call shows, as titled blocks of lines.
import { contentCodec } from '../../../core/formats/format.ts'
import { codecOf } from '../../../core/formats/json.ts'
import { withoutValues } from '../../har/describe-fault.ts'
import { textIn } from '../../har/exchange.ts'
import type { Pairs } from '../../har/exchange.ts'
import type { Issue } from '../../../core/schema.ts'
import { linesOf, masksNumber } from '../json-lines.ts'
import type { Line } from '../json-lines.ts'
import type { MaskedCall } from '../masked.ts'
import { preview } from '../preview.ts'
import { MAX_BODY_BYTES } from '../record.ts'
import type { CallRecord } from '../store.ts'
import { describeAttempt } from './timeline.ts'

const MISFIT = 'The simulated body does not fit the declared error. Type one that does, under Faults.'

const plain = (texts: string[]): Line[] => texts.map((text) => ({ text, notes: [], isPlain: true }))
const headerLines = (headers: Pairs = []): Line[] =>
  plain(headers.map(([name, value]) => `${name}: ${value}`))

/** An error's issues, under a prefix, and with no value in their messages. */
function issuesOf(error: any, prefix: (string | undefined)[], { scrub }: MaskedCall): Issue[] {
  const issues: Issue[] = error?.issues ?? error?.cause?.issues ?? []
  return issues.map(({ path, message }) => ({
    path: [...prefix.filter((key) => key !== undefined), ...path],
    message: withoutValues({ kind: 'reply', at: path.map(String).join('.'), message }, scrub).message,
  }))
}

function replyLines(call: CallRecord, masked: MaskedCall): Line[] {
  const { attempts, member } = call
  const error = call.error ?? call.tolerated
  const { exchange } = masked
  const size = attempts.at(-1)?.reply.size ?? 0
  const text = exchange && textIn(exchange.reply)
  if (size === 0) return []
  if (!text)
    return plain([
      `(${size.toLocaleString('en')} bytes${size > MAX_BODY_BYTES ? ', too large to keep' : ''})`,
    ])
  const codec = codecOf(member.definition.response)
  const envelope =
    codec && error?.kind === 'decode' ? contentCodec(codec, exchange.status)?.envelope : undefined
  return linesOf(text, issuesOf(error, [envelope], masked), masked.realReply())
}

export const hasItems = ({ itemCount, isStreaming }: CallRecord): boolean => itemCount > 0 || !!isStreaming

function itemLines({ items, error: failure, tolerated }: CallRecord, masked: MaskedCall): Line[] {
  const error = failure?.kind === 'decode' ? failure : tolerated
  const bad =
    error?.kind === 'decode'
      ? linesOf(masked.received(preview(error.body)), issuesOf(error, [], masked), preview(error.body))
      : []
  const lines = items.map((item): Line => {
    const text = masked.received(item)
    return { text, notes: [], hasMaskedNumber: text !== item && masksNumber(text, item) }
  })
  return [...lines, ...bad]
}

/** An empty block is not shown. */
export function blocksOf(call: CallRecord, masked: MaskedCall): Record<string, Line[]> {
  const { error, input, attempts } = call
  const refusedPart: string | undefined = error?.kind === 'request' ? error.cause?.subject : undefined
  const problemOf = (failure: any): string =>
    masked.sent(`${failure?.message ?? failure}`).replace(/^\w+ https?:\S+: /, '')
  const isUnsent = call.end && attempts.length === 0 && !error
  const isMisfit = error?.kind === 'http' && error.cause && attempts.at(-1)?.isSimulated
  return {
    Error: error
      ? plain([`${error.name ?? 'Thrown'}: ${problemOf(error)}`, ...(isMisfit ? [MISFIT] : [])])
      : [],
    'Let through by onInvalidReply': call.tolerated ? plain([problemOf(call.tolerated)]) : [],
    Attempts: plain(isUnsent ? ['None: middleware answered it.'] : attempts.map(describeAttempt)),
    Items: hasItems(call) ? itemLines(call, masked) : [],
    Reply: hasItems(call) ? [] : replyLines(call, masked),
    Input:
      input === '{}' && !refusedPart
        ? []
        : linesOf(masked.sent(input), refusedPart ? issuesOf(error, [refusedPart], masked) : []),
    'Request headers': headerLines(masked.exchange?.request.headers),
    'Reply headers': headerLines(masked.exchange?.reply.headers),
  }
}
