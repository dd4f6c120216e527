import type { Definition } from './definition.ts'

/** What tells a class from the others in a group, such as `GET /users/{id}`. */
export type Identity<C> = C extends { method: infer Method extends string; path: infer Path extends string }
  ? C extends { operation: infer Operation extends string }
    ? `${Method} ${Path} (${Operation})`
    : `${Method} ${Path}`
  : never

export function identityOf({ method, path, operation }: Definition): string {
  return operation ? `${method} ${path} (${operation})` : `${method} ${path}`
}
