import { aBoolean, checkOptions, oneOf } from '../../core/check-options.ts'
import { senderOf } from '../../core/client/client.ts'
import type { Client } from '../../core/request/contract.ts'
import { recording } from './record.ts'
import { createStore } from './store.ts'
import type { Store } from './store.ts'
import { mount } from './ui/mount.ts'
import type { Position } from './ui/resizer.ts'

interface DevtoolsOptions {
  /** Whether the panel starts open. Default: only in a `target`. */
  open?: boolean | undefined
  /** The element to dock it in, or a selector that one will match. Default: it lies over the page. */
  target?: Element | string | null | undefined
  /** The window's edge that it sits on, while it is not in a `target`. Default: right. */
  position?: Position | undefined
}

/** Clients with one target share a panel, and a hot reload finds the panel that it had. */
const stores = new Map<Element | string | undefined, Store>()
const watching = new WeakMap<object, Store>()

/**
 * A client of the same type, whose calls show in a panel on the page. With no page it gives `api` itself.
 *
 * @example export const api = import.meta.env.DEV ? devtools(client) : client
 */
export function devtools<Api extends Pick<Client<any, any>, 'requests'>>(
  api: Api,
  options: DevtoolsOptions = {},
): Api {
  checkOptions('devtools', options, {
    open: aBoolean,
    position: oneOf(['right', 'left', 'bottom']),
    target: [
      (value) => value === null || typeof value === 'string' || value.nodeType === 1,
      'an element or a selector',
    ],
  })
  const { run, through, isOpen } = senderOf(api)
  // jsdom has a document, and no way to show one.
  const hasPage = !!globalThis.document && 'adoptedStyleSheets' in document
  if (!hasPage) return api
  const watcher = watching.get(run)
  if (watcher) {
    // It was made from a client that is watched, and may have a base URL of its own.
    for (const definition of api.requests) watcher.register(senderOf(api).client, definition)
    return api
  }

  const target = options.target ?? undefined
  const isNew = !stores.has(target)
  const store =
    stores.get(target) ?? createStore(typeof target === 'object' ? `#${target.id}` : (target ?? ''))
  stores.set(target, store)
  store.hasOpenClient ||= isOpen
  const watched = recording(run, store)
  watching.set(watched, store)
  const client = through(watched)
  for (const definition of client.requests) store.register(client, definition).client = client
  if (isNew) mount(store, target, options.open ?? !!target, options.position ?? 'right')
  return client as unknown as Api
}
