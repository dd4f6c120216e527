/** Runs some work with the language and the DOM as the browser gave them. */
export type Pristine = <Result>(work: () => Result) => Result

/**
 * The window's globals as they are before the app has run. The watcher looks its names up here, since a page may
 * declare a `Map`, a `parent` or a `reportError` of its own.
 */
export function firstGlobals(): object {
  const globals = Object.create(null)
  for (const owner of [EventTarget.prototype, window]) {
    for (const [name, { get, value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      const isMethod = typeof value === 'function' && /^[a-z]/.test(name)
      const descriptor = get ? { get: get.bind(window) } : { value: isMethod ? value.bind(window) : value }
      Object.defineProperty(globals, name, { ...descriptor, configurable: true })
    }
  }
  return globals
}

/**
 * A page may replace `Array.from` or a prototype's method. Each is put back for as long as the watcher works, which is
 * never across a task, so the page sees nothing of it.
 */
export function keepBuiltins(): Pristine {
  const {
    defineProperty,
    deleteProperty,
    getOwnPropertyDescriptor,
    getPrototypeOf,
    ownKeys,
    setPrototypeOf,
  } = Reflect
  const classes = [Object, Function, Array, String, Number, RegExp, Map, Set, WeakMap, Promise, Error, URL]
  const ofTheDom = [EventTarget, Node, Element, Document, Range, NodeList, HTMLCollection]
  const iterators = [[], new Map(), new Set()].map((one) => getPrototypeOf(one[Symbol.iterator]())!)
  const owners: object[] = [
    JSON,
    Math,
    Reflect,
    ...iterators,
    ...classes,
    ...[...classes, ...ofTheDom].map(({ prototype }) => prototype),
  ]
  const methods = owners.flatMap((owner) =>
    ownKeys(owner)
      .filter((key) => typeof getOwnPropertyDescriptor(owner, key)!.value === 'function')
      .map((key) => ({ owner, key })),
  )
  // Playwright's own code takes a report out of the page, with the window's globals and `JSON.stringify`.
  const forPlaywright = [
    ...['JSON', ...classes.map(({ name }) => name)].map((key) => ({ owner: window, key })),
    ...[Object, Array, String].map(({ prototype }) => ({ owner: prototype, key: 'toJSON' })),
  ]
  const kept = [...methods, ...forPlaywright].map(({ owner, key }) => ({
    owner: owner as any,
    key,
    value: (owner as any)[key],
  }))

  // This part can call no method, and use no iterator.
  function putBack(index: number): (() => void) | undefined {
    for (; index < kept.length; index++) {
      const { owner, key, value } = kept[index]!
      if (owner[key] === value) continue
      const theirs = getOwnPropertyDescriptor(owner, key)
      if (theirs) setPrototypeOf(theirs, null)
      defineProperty(owner, key, theirs ? { value } : { value, configurable: true })
      const undoOthers = putBack(index + 1)
      return () => {
        undoOthers?.()
        if (theirs) defineProperty(owner, key, theirs)
        else deleteProperty(owner, key)
      }
    }
    return undefined
  }

  return (work) => {
    const undo = putBack(0)
    try {
      return work()
    } finally {
      undo?.()
    }
  }
}
