// Random writes and reads on /posts, for whatever answers them.
import fc from 'fast-check'
import { requestGroup } from 'request-group'
import * as z from 'zod'
import { endpoint } from './index.ts'

const Draft = z.object({ title: z.string().max(8), tag: z.enum(['a', 'b']), note: z.string().optional() })
const Post = Draft.extend({ id: z.int() })
const path = '/posts/{id}'
export const posts = {
  list: endpoint({ path: '/posts', query: z.looseObject({}), response: z.array(Post) }),
  create: endpoint({ method: 'POST', path: '/posts', body: Draft, response: Post }),
  read: endpoint({ path, response: Post }),
  replace: endpoint({ method: 'PUT', path, body: Draft, response: Post }),
  patch: endpoint({ method: 'PATCH', path, body: Draft.partial(), response: Post }),
  delete: endpoint({ method: 'DELETE', path }),
}
export const postsOn = (baseUrl: string) => requestGroup({ baseUrl }, Object.values(posts) as never[])

const fields = { title: fc.string({ maxLength: 8 }), tag: fc.constantFrom('a', 'b'), note: fc.string() }
const draft = fc.record(fields, { requiredKeys: ['title', 'tag'], noNullPrototype: true })
const query = fc.record(
  { tag: fields.tag, _page: fc.integer({ min: 1, max: 3 }), _limit: fc.integer({ min: 1, max: 3 }) },
  { requiredKeys: [] },
)
const step = (role: keyof typeof posts, input: fc.Arbitrary<object>) =>
  // `nth` counts back among the items created so far, deleted ones included.
  fc.record({ role: fc.constant(role), input, nth: fc.nat(4) })

export const steps = fc.oneof(
  { weight: 2, arbitrary: step('create', fc.record({ body: draft })) },
  step('list', fc.record({ query })),
  step('read', fc.constant({})),
  step('replace', fc.record({ body: draft })),
  step('patch', fc.record({ body: fc.record(fields, { requiredKeys: [], noNullPrototype: true }) })),
  step('delete', fc.constant({})),
)

type Step = typeof steps extends fc.Arbitrary<infer One> ? One : never
type Send = (role: Step['role'], input: any) => any

export const through =
  (api: any): Send =>
  (role, input) =>
    api.send(new posts[role](input)).catch((error: any) => error.status ?? Promise.reject(error))

/** The outcome of each step. An id is replaced by the number of its creation, since servers may reuse one. */
export async function play(sequence: Step[], send: Send): Promise<unknown[]> {
  const ids: number[] = []
  const named = (value: any): unknown =>
    Array.isArray(value) ? value.map(named) : value?.id ? { ...value, id: ids.lastIndexOf(value.id) } : value
  const outcomes = []
  for (const { role, input, nth } of sequence) {
    const at = ids.length - 1 - nth
    const id = at >= 0 && ids.lastIndexOf(ids[at]!) === at ? ids[at] : 9999
    const outcome = await send(role, /list|create/.test(role) ? input : { ...input, params: { id } })
    if (role === 'create') ids.push(outcome.id)
    outcomes.push(named(outcome))
  }
  return outcomes
}
