let Controller: typeof AbortController | undefined

/** Vitest 2 and 3 put jsdom's `AbortController` beside Node's `Request`, which refuses its signals. */
function controllerThatFits(): typeof AbortController {
  try {
    if (globalThis.process) void new Request('http://localhost', { signal: new AbortController().signal })
    return AbortController
  } catch {
    const ofNode = globalThis.process.getBuiltinModule?.('node:util').transferableAbortController()
    return (ofNode?.constructor as typeof AbortController | undefined) ?? AbortController
  }
}

/** A controller whose signal this platform's `Request` takes. */
export function newController(): AbortController {
  return new (Controller ??= controllerThatFits())()
}
