import { lostIn } from '../edited-reply.ts'
import type { Edit, Original } from '../edited-reply.ts'
import { FAULT_NAMES } from '../faults.ts'
import type { FaultName as Name, Faults } from '../faults.ts'
import { laidOut } from '../json-lines.ts'
import type { Member, Store } from '../store.ts'
import { classSelect } from './class-select.ts'
import { h, say, span } from './dom.ts'
import type { View } from './dom.ts'

const EFFECTS: Record<Name, string> = {
  latency: 'Each attempt waits before it is sent.',
  offline: 'Each attempt fails with a NetworkError.',
  status: 'The server is not asked. Retry and auth react as they would.',
  expired: 'The present token, key or session cookie gets 401, until it is refreshed.',
  reply:
    'The app gets this body, with the real value of what is masked. Switch on Status to change its status.',
}

/** Empty if the app gets all of the edited reply. */
export function describeLost({ reply, original }: Faults): string {
  if (reply === undefined) return ''
  const { standIns, headers } = lostIn({ reply, original })
  const problems = [
    standIns.length > 0 &&
      `The real value of ${standIns.join(', ')} is not known, so calls fail until you type one in its place.`,
    headers.length > 0 &&
      `The real value of the header ${headers.join(', ')} is not known, so it is left out.`,
  ].filter(Boolean)
  if (problems.length === 0) return ''
  return `${problems.join(' ')} To start again, turn this off, make the call and press Edit reply.`
}

export function faultsView(store: Store): View & { editReply(member: Member, edit: Edit): void } {
  const scope = classSelect(store, 'All classes', () => (showValues(), update()))
  const current = (): Faults => store.faults.get(scope.select.value) ?? {}
  const edited = (name: Name) => () => switches[name].checked && set(name)

  const ms = h('input', {
    type: 'number',
    min: '1',
    max: '600000',
    required: true,
    value: '1200',
    'aria-label': 'Milliseconds',
    oninput: edited('latency'),
  })
  const code = h('input', {
    type: 'number',
    min: '200',
    max: '599',
    required: true,
    value: '503',
    'aria-label': 'Code',
    oninput: edited('status'),
  })
  const attempts = h(
    'select',
    { 'aria-label': 'Which attempts of each call', onchange: edited('status') },
    ...[
      ['Infinity', 'every attempt'],
      ['1', 'first attempt'],
      ['2', 'first two'],
    ].map(([value, label]) => h('option', { value: value! }, label)),
  )
  const errorText = h('textarea', {
    rows: 2,
    spellcheck: false,
    placeholder: 'Its body. If empty, a declared error gets one that fits.',
    'aria-label': 'Text of the error',
    oninput: edited('status'),
  })
  const missed = h('p', { className: 'warm', role: 'status' })
  const keptStatus = h('p', { className: 'muted' })
  const text = h('textarea', { rows: 6, spellcheck: false, 'aria-label': 'Body', oninput: edited('reply') })
  const lost = h('p', { className: 'bad', role: 'status' })
  /** It goes with the text, also while the fault is off. */
  let original: Original | undefined
  const controls: Record<Name, HTMLElement[]> = {
    latency: [ms, span('muted', 'ms')],
    offline: [],
    status: [code, attempts, errorText],
    expired: [missed],
    reply: [text, keptStatus, lost],
  }
  const values: { [N in Name]: () => Faults[N] } = {
    latency: () => (ms.checkValidity() ? ms.valueAsNumber : undefined),
    offline: () => true,
    status: () =>
      code.checkValidity()
        ? {
            code: code.valueAsNumber,
            attempts: Number(attempts.value),
            ...(errorText.value.trim() && { body: errorText.value }),
          }
        : undefined,
    expired: () => ({}),
    reply: () => text.value,
  }

  function set(name: Name): void {
    const faults = current()
    // While a number is half typed, the last good one holds.
    const value = switches[name].checked ? (values[name]() ?? faults[name]) : undefined
    if (value !== undefined) Object.assign(faults, { [name]: value })
    else delete faults[name]
    if (name === 'reply') {
      if (original && value !== undefined) faults.original = original
      else delete faults.original
    }
    if (value === undefined && switches[name].checked)
      (controls[name][0] as HTMLInputElement).reportValidity()
    store.faults.set(scope.select.value, faults)
    store.changed()
  }

  function showValues(): void {
    const { latency, status, reply } = current()
    if (latency) ms.valueAsNumber = latency
    if (status) [code.valueAsNumber, attempts.value] = [status.code, `${status.attempts}`]
    errorText.value = status?.body ?? ''
    text.value = reply ?? ''
    original = current().original
  }

  const names = Object.keys(FAULT_NAMES) as Name[]
  const switches = Object.fromEntries(
    names.map((name) => [
      name,
      h('input', {
        type: 'checkbox',
        role: 'switch',
        'aria-describedby': `effect-${name}`,
        onchange: () => set(name),
      }),
    ]),
  ) as Record<Name, HTMLInputElement>
  const rows = names.map((name) =>
    h(
      'div',
      { className: 'fault' },
      h('label', {}, switches[name], FAULT_NAMES[name]),
      ...controls[name],
      h('p', { className: 'muted', id: `effect-${name}` }, EFFECTS[name]),
    ),
  )

  function update(): void {
    scope.update()
    for (const name of names) switches[name].checked = name in current()
    const { expired, status } = current()
    const hasMissed = expired?.missed && !expired.stale
    errorText.hidden = !status
    say(
      missed,
      hasMissed ? `No effect so far: ${expired.missed} had no credential that the devtools can see.` : '',
    )
    say(keptStatus, original?.status && !status ? `It keeps the status ${original.status}.` : '')
    say(lost, describeLost(current()))
  }

  function editReply({ key }: Member, edit: Edit): void {
    scope.update()
    scope.select.value = key
    showValues()
    const type = edit.original?.headers.find(([name]) => name === 'content-type')?.[1]
    // Other text may happen to be JSON, and must keep its spaces.
    text.value = /json/i.test(type ?? 'json') ? laidOut(edit.reply) : edit.reply
    original = edit.original
    switches.reply.checked = true
    set('reply')
    text.focus()
    text.setSelectionRange(0, 0)
    text.scrollTop = 0
  }

  const keep = h('input', {
    type: 'checkbox',
    role: 'switch',
    checked: store.kept.isOn,
    'aria-describedby': 'effect-keep',
    onchange: () => ((store.kept.isOn = keep.checked), store.changed()),
  })
  const keeping = h(
    'div',
    { className: 'fault' },
    h('label', {}, keep, 'Keep over a reload'),
    h(
      'p',
      { className: 'muted', id: 'effect-keep' },
      'In this tab, the faults also meet the first calls of the app.',
    ),
  )
  showValues()

  const chooser = h('label', { className: 'field' }, 'Applies to', scope.select)
  // Firefox would make a box that scrolls one more stop for the Tab key.
  const box = h('div', { className: 'scroll padded', tabIndex: -1 }, chooser, ...rows, keeping)
  return {
    element: h('div', {}, box),
    update,
    editReply,
  }
}
