import { asCurl } from '../as-curl.ts'
import { asMock } from '../as-mock.ts'
import { STAND_IN } from '../edited-reply.ts'
import type { Edit } from '../edited-reply.ts'
import type { Line } from '../json-lines.ts'
import { isEditable } from '../masked.ts'
import type { Masking } from '../masked.ts'
import type { CallRecord, Member } from '../store.ts'
import { blocksOf, hasItems } from './call-details.ts'
import { drawLines } from './code-lines.ts'
import type { Reveal } from './code-lines.ts'
import { button, fill, h, span } from './dom.ts'
import type { View } from './dom.ts'
import { durationOf, timeline, toneOf } from './timeline.ts'

export interface RowContext {
  masking: Masking
  /** Opens the faults of a class, with this as its reply. */
  editReply(member: Member, edit: Edit): void
}

/** A titled block, which keeps its element, and so its focus and its scroll, as its lines change. */
function block(title: string, reveal?: Reveal) {
  const text = h('pre', { tabIndex: 0, role: 'group', 'aria-label': title })
  const element = h('div', { className: 'block', hidden: true }, span('label', title), text)
  let shown = ''
  function show(lines: Line[]): void {
    const next = JSON.stringify(lines)
    if (next === shown) return
    const followsEnd = title === 'Items' && text.scrollTop + text.clientHeight >= text.scrollHeight - 8
    shown = next
    element.hidden = lines.length === 0
    text.classList.toggle(
      'json',
      lines.some(({ isPlain }) => !isPlain),
    )
    fill(text, ...drawLines(lines, reveal))
    if (followsEnd) text.scrollTop = text.scrollHeight
  }
  return { element, show }
}

function actionsFor(call: CallRecord, { masking, editReply }: RowContext): View {
  const status = h('span', { className: 'muted', role: 'status' })
  const copied = block('Copied text')

  async function copy(write: () => string | Promise<string>): Promise<void> {
    if (!call.attempts.at(-1)?.end)
      return fill(status, call.end ? 'It was never sent.' : 'It has no reply yet.')
    const text = await write()
    copied.show([{ text, notes: [], isPlain: true }])
    try {
      await navigator.clipboard.writeText(text)
      fill(status, 'Copied.')
    } catch {
      fill(status, 'This page may not use the clipboard. Select the text below.')
    }
  }
  const { name, definition } = call.member
  const forReplay = async () => (await masking.forReplay([call])).at(-1)
  const mockText = async () => asMock(name, { definition, settings: call.settings }, (await forReplay())!)

  const edit = button('Edit reply', () => editReply(call.member, masking.forEdit(call)))
  const buttons = [
    button('Copy as curl', () => copy(() => asCurl(masking.of(call).exchange!))),
    button('Copy as mock', () => copy(mockText)),
    edit,
  ]
  return {
    element: h('div', {}, h('div', { className: 'actions' }, ...buttons, status), copied.element),
    update: () => void (edit.hidden = !isEditable(call)),
  }
}

export function callRow(
  call: CallRecord,
  context: RowContext,
  open = false,
): View & { summary: HTMLElement; redraw(): void } {
  const summary = h('summary')
  const content = h('div')
  const element = h('details', { className: 'call', open, ontoggle: update }, summary, content)
  const blocks = new Map<string, ReturnType<typeof block>>()
  let actions: View | undefined
  let drawn = ''

  function update(): void {
    const state = `${call.version} ${element.open}`
    if (state === drawn) return
    drawn = state
    const { member, attempts, itemCount, isStreaming } = call
    const masked = context.masking.of(call, element.open && !hasItems(call))
    const url = masked.exchange?.url
    const trail =
      attempts.length > 1
        ? attempts
            .slice(-5)
            .map(({ outcome }) => outcome ?? '…')
            .join(' → ')
        : ''
    const facts = [trail, hasItems(call) && `${itemCount} ${itemCount === 1 ? 'item' : 'items'}`].filter(
      Boolean,
    )
    fill(
      summary,
      h('strong', {}, member.name),
      span(
        'muted facts',
        facts.join(' · '),
        attempts.some(({ isSimulated }) => isSimulated) && span('pill warm', 'simulated'),
        !!call.tolerated && span('pill bad', 'invalid'),
      ),
      span(`pill ${toneOf(call)}`, `${call.outcome ?? 'pending'}${isStreaming ? ' open' : ''}`),
      h(
        'code',
        {},
        `${member.definition.method} ${url ? url.pathname + url.search : member.definition.path}`,
        !!url?.href.match(STAND_IN) && span('tag'),
      ),
      span('muted duration', durationOf(call)),
      timeline(call),
    )
    if (!element.open) return

    if (!actions) content.append((actions = actionsFor(call, context)).element)
    actions.update()
    for (const [title, lines] of Object.entries(blocksOf(call, masked))) {
      if (!blocks.has(title))
        content.append(blocks.set(title, block(title, context.masking.reveal)).get(title)!.element)
      blocks.get(title)!.show(lines)
    }
  }
  return { element, summary, update, redraw: () => ((drawn = ''), update()) }
}
