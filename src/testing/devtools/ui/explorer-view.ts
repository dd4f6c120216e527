import { secrecyOf } from '../../../core/masking/names.ts'
import { drain } from '../../har/inspect.ts'
import { withInput } from '../../../core/request/with-input.ts'
import { fieldsOf, inputFrom } from '../form-fields.ts'
import type { FormField } from '../form-fields.ts'
import type { Member, Store } from '../store.ts'
import { callRow } from './call-row.ts'
import type { RowContext } from './call-row.ts'
import { classSelect } from './class-select.ts'
import { button, fill, h, span } from './dom.ts'
import type { View } from './dom.ts'

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement

function controlFor({ name = '', kind, choices = [] }: FormField): Control {
  if (kind === 'choice')
    return h(
      'select',
      {},
      h('option', { value: '' }),
      ...choices.map((choice, index) => h('option', { value: `${index}` }, `${choice}`)),
    )
  if (kind === 'file' || kind === 'files') return h('input', { type: 'file', multiple: kind === 'files' })
  if (kind === 'json' || kind === 'lines') return h('textarea', { rows: name ? 2 : 5, spellcheck: false })
  return h('input', {
    type: secrecyOf(name) === 'surely' ? 'password' : 'text',
    inputMode: kind === 'number' ? 'decimal' : 'text',
    autocomplete: 'off',
  })
}

function labelled(field: FormField, control: Control): HTMLElement {
  const { part, name, kind, isRequired } = field
  const facts = [
    name && part,
    kind === 'json' && 'JSON',
    kind === 'number' && 'number',
    name && !isRequired && 'optional',
  ]
  return h(
    'label',
    { className: 'field' },
    h('span', {}, `${name ?? part} `, span('muted', facts.filter(Boolean).join(', '))),
    control,
  )
}

function formFor(member: Member, store: Store, context: RowContext): View & { close(): void } {
  const { definition, name } = member
  const { method, path } = definition
  const fields = fieldsOf(definition)
  const controls = fields.map(controlFor)
  const problem = h('p', { className: 'bad', role: 'alert' })
  const [question, result] = [h('div'), h('div')]
  const submit = h('button', { className: 'primary' }, 'Send')
  const stop = button('Stop', () => (running?.abort(), submit.focus()))
  let running: AbortController | undefined
  let row: View | undefined

  async function send(input: object): Promise<void> {
    running?.abort()
    const own = (running = new AbortController())
    const request = withInput(definition, input)
    const sending = member.client.send(request as never, { signal: own.signal })
    const call = store.calls.findLast((one) => one.request.deref() === request)
    row = call && callRow(call, context, true)
    fill(result, row?.element)
    update()
    // The row shows an error.
    await sending.then(drain).catch(() => {})
    if (running === own) running = undefined
    update()
  }

  function ask(input: object): void {
    const answer = (isYes: boolean) => (): void => {
      fill(question)
      submit.focus()
      if (isYes) void send(input)
    }
    const cancel = button('Cancel', answer(false))
    const text = h(
      'p',
      { id: 'question' },
      `${name} sends a real ${method} to ${path || '/'}${store.whereIs(member)}, which may change data.`,
    )
    const buttons = h(
      'div',
      { className: 'actions' },
      button(`Send the ${method}`, answer(true), 'primary'),
      cancel,
    )
    fill(
      question,
      h('div', { className: 'question', role: 'alertdialog', 'aria-labelledby': 'question' }, text, buttons),
    )
    cancel.focus()
  }

  async function onsubmit(event: Event): Promise<void> {
    event.preventDefault()
    fill(problem)
    try {
      const values = controls.map((control) =>
        control.type === 'file' ? [...(control as HTMLInputElement).files!] : control.value,
      )
      const input = await inputFrom(definition, fields, values)
      if (method === 'GET') void send(input)
      else ask(input)
    } catch (error) {
      fill(problem, (error as Error).message)
    }
  }

  function update(): void {
    stop.hidden = !running
    row?.update()
  }

  // An edit withdraws the question, which was about the earlier values.
  const form = h(
    'form',
    { onsubmit, oninput: () => fill(question) },
    ...fields.map((field, index) => labelled(field, controls[index]!)),
    problem,
    h('div', { className: 'actions' }, submit, stop),
  )
  return { element: h('div', {}, form, question, result), update, close: () => running?.abort() }
}

export function explorerView(store: Store, context: RowContext): View {
  const chooser = classSelect(store, 'Choose a class', update)
  const place = h('div')
  const partial = h(
    'p',
    { className: 'muted' },
    'This client lists no classes, so each shows up at its first call. To have them all, give devtools a group, such as the generated api.',
  )
  let shown: { member: Member | undefined; form?: ReturnType<typeof formFor> | undefined } | undefined

  function update(): void {
    chooser.update()
    partial.hidden = !store.hasOpenClient || !!chooser.select.value
    const member = store.members.get(chooser.select.value)
    if (!shown || shown.member !== member) {
      shown?.form?.close()
      shown = { member, form: member && formFor(member, store, context) }
      fill(
        place,
        shown.form?.element ??
          h(
            'p',
            { className: 'empty' },
            'Each class has a form, which sends a real call through your client.',
          ),
      )
    }
    shown.form?.update()
  }
  return {
    element: h(
      'div',
      {},
      h(
        'div',
        { className: 'scroll padded' },
        h('label', { className: 'field' }, 'Class', chooser.select),
        partial,
        place,
      ),
    ),
    update,
  }
}
