import { signal } from '@preact/signals'

/** News that has no screen of its own to show on. */
export const notice = signal<string | undefined>()

export function Notice() {
  return notice.value ? (
    <div class="notice row" role="alert">
      <p class="grow">{notice.value}</p>
      <button onClick={() => (notice.value = undefined)}>Dismiss</button>
    </div>
  ) : null
}
