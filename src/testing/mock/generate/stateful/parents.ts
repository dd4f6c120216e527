import type { Path } from '../overlay.ts'
import type { Family, Route } from './routes.ts'
import { plainName } from '../names.ts'

/** The fields that hold a placeholder of a nested path, each with that placeholder's index. */
export function fieldsOfParents(
  { path }: Family,
  routes: Route[],
  names: string[],
  id: Path,
): Map<string, number> {
  const placeholders = routes.flatMap(({ parents }) =>
    parents.map((name, index) => [plainName(name), index] as const),
  )
  // In `/posts/{id}/comments`, that is the comment's `postId`.
  const owners = [...path.matchAll(/([^/]*?)s?\/{[^{}]+}/g)].map(
    ([, noun], index) => [`${plainName(noun!)}id`, index] as const,
  )
  const byName = new Map([
    ...owners,
    ...placeholders.filter(([name]) => !/^(id|name|slug|key|number)$/.test(name)),
  ])
  const linked = names.filter((name) => name !== id[0] && byName.has(plainName(name)))
  return new Map(linked.map((name) => [name, byName.get(plainName(name))!]))
}
