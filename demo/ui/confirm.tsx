import type { ComponentChildren } from 'preact'
import { useId, useRef } from 'preact/hooks'

interface Props {
  children: ComponentChildren
  class: string
  question: string
  detail: string
  yes: string
  isBusy?: boolean
  onConfirm(): void
}

/** A button that asks first. The dialog starts on the safe answer, and gives the focus back when it closes. */
export function ConfirmButton({ children, question, detail, yes, isBusy, onConfirm, ...rest }: Props) {
  const dialog = useRef<HTMLDialogElement>(null)
  const id = useId()

  const answer = (isYes: boolean) => (event: MouseEvent) => {
    // The second half of a double click may land on the dialog that the first half opened.
    if (event.detail > 1) return
    dialog.current!.close()
    if (isYes) onConfirm()
  }

  return (
    <>
      <button class={rest.class} aria-disabled={isBusy} onClick={() => isBusy || dialog.current!.showModal()}>
        {children}
      </button>
      <dialog ref={dialog} aria-labelledby={id}>
        <div class="card">
          <h2 id={id}>{question}</h2>
          <p>{detail}</p>
          <div class="row">
            <button onClick={answer(false)}>Keep it</button>
            <button class="danger" onClick={answer(true)}>
              {yes}
            </button>
          </div>
        </div>
      </dialog>
    </>
  )
}
