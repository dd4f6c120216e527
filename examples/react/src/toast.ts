import { useSyncExternalStore } from 'react'

const listeners = new Set<() => void>()
let message = ''
let timer: ReturnType<typeof setTimeout> | undefined

export function toast(text: string): void {
  message = text
  for (const listener of listeners) listener()
  clearTimeout(timer)
  if (text) timer = setTimeout(() => toast(''), 5000)
}

function subscribe(listener: () => void) {
  listeners.add(listener)
  return () => listeners.delete(listener)
}

export const useToast = () => useSyncExternalStore(subscribe, () => message)
