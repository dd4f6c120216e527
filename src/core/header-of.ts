/** A reply's header, by its lower-case name. On a server, SvelteKit makes `get` throw for most names. */
export function headerOf(headers: Headers, name: string): string | null {
  try {
    return headers.get(name)
  } catch {
    return Object.fromEntries(headers)[name] ?? null
  }
}
