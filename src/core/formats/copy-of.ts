const copies = new WeakMap<object, object[]>()

/** Keeps a clone for as long as its original. Some versions of Node cancel a body when its clone is collected. */
export function keepCopy<T extends object>(original: object, copy: T): T {
  copies.set(original, [...(copies.get(original) ?? []), copy])
  return copy
}

export function copyOf<T extends Request | Response>(original: T): T {
  return keepCopy(original, original.clone() as T)
}

export function hasCopies(original: object): boolean {
  return copies.has(original)
}
