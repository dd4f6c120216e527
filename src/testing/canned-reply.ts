// What the devtools' faults and those of the Playwright fixture both answer with.

/** A reply that takes the server's place. A status that can have no body gets none. */
export function cannedReply(status: number, text?: string, type = 'application/json'): Response {
  const hasBody = text !== undefined && ![204, 205, 304].includes(status)
  return new Response(hasBody ? text : null, { status, headers: hasBody ? { 'content-type': type } : {} })
}
