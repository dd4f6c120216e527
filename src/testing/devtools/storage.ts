// What the panel remembers. A page may forbid storage, and then the panel remembers nothing.
import type { Faults } from './faults.ts'

type Area = 'localStorage' | 'sessionStorage'

export function recall(area: Area, key: string): unknown {
  try {
    return JSON.parse(globalThis[area].getItem(`request-group:${key}`) ?? '')
  } catch {
    return undefined
  }
}

/** `undefined` removes the entry. */
export function memorize(area: Area, key: string, value: unknown): void {
  try {
    if (value === undefined) globalThis[area].removeItem(`request-group:${key}`)
    else globalThis[area].setItem(`request-group:${key}`, JSON.stringify(value))
  } catch {
    // It is forbidden or full.
  }
}

/** No credential is stored: neither the one that an expired token's fault has seen, nor those of an edited reply. */
function storable({ expired, original, ...others }: Faults): object {
  return { ...others, expired: expired && {}, original: original && { ...original, secrets: undefined } }
}

/** JSON has no `Infinity`. */
const usable = (own: Faults): Faults => ({
  ...own,
  ...(own?.status && { status: { ...own.status, attempts: own.status.attempts ?? Infinity } }),
})

/** Keeps a panel's faults over a reload of this tab, while `isOn`. */
export function keptFaults(panel: string) {
  const key = `faults:${panel}`
  const stored = recall('sessionStorage', key)
  const entries: [string, Faults][] | undefined = Array.isArray(stored)
    ? (stored.filter(Array.isArray) as [string, Faults][])
    : undefined
  return {
    isOn: !!entries,
    restore: () => new Map(entries?.map(([scope, own]) => [scope, usable(own)])),
    save(faults: Map<string, Faults>): void {
      const value = this.isOn ? [...faults].map(([scope, own]) => [scope, storable(own)]) : undefined
      memorize('sessionStorage', key, value)
    },
  }
}
