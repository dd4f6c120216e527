import { signal } from '@preact/signals'
import type { ComponentChildren } from 'preact'
import { useEffect, useRef } from 'preact/hooks'
import { session } from '../api/client.ts'

/** The first screen leaves the focus at the top of the page. */
let hasActed = false
for (const type of ['click', 'keydown', 'hashchange']) addEventListener(type, () => (hasActed = true), true)

// In the fragment, so that the site works on any static host.
export const route = signal(location.hash.slice(1))
addEventListener('hashchange', () => (route.value = location.hash.slice(1)))

export const go = (path: string): void => void (location.hash = path)

/** A view's heading. It takes the focus, so that the keyboard goes on from the new view. */
export function Title({ children }: { children: ComponentChildren }) {
  const heading = useRef<HTMLHeadingElement>(null)
  const isSignedIn = !!session.value
  function takeFocus(): void {
    const isElsewhere = document.activeElement?.closest('input, textarea, select, #devtools')
    if (hasActed && !isElsewhere) heading.current?.focus()
  }
  useEffect(takeFocus, [])
  // A view that has outlived its session takes over from the sign-in form.
  useEffect(() => void (isSignedIn && takeFocus()), [isSignedIn])
  return (
    <h2 ref={heading} tabIndex={-1}>
      {children}
    </h2>
  )
}
