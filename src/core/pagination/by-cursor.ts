import { checkOptions, oneOf } from '../check-options.ts'
import { classOf } from '../request/api-request.ts'
import type { AnyRequest, Definition } from '../request/definition.ts'
import type { ReplyOf } from '../request/reply-types.ts'
import { PLACEHOLDER } from '../request/template.ts'
import { withInput } from '../request/with-input.ts'
import type { NextPage } from './page.ts'

const PARTS = ['params', 'query', 'body'] as const
type Part = (typeof PARTS)[number]

type KeysOf<Value> = [Value] extends [never] ? never : keyof Value & string
type InputKey<R extends AnyRequest> = { [P in Part]: KeysOf<NonNullable<R['input'][P]>> }[Part]

function partWith(name: string, { path, headers = {}, query }: Definition): Part {
  const templates = [path, ...Object.entries(headers).flat()].join('\n')
  const isPlaceholder = [...templates.matchAll(PLACEHOLDER)].some((match) => match[2] === name)
  return isPlaceholder ? 'params' : query ? 'query' : 'body'
}

/**
 * For `pages`: sets `name` to the cursor from each reply, until that is `null`, `undefined` or empty. The
 * name is a placeholder, or else a key of the query, or else of the body. `in` chooses otherwise.
 *
 * @example pages(api, new ListUsers(), byCursor('cursor', (reply) => reply.next))
 */
export function byCursor<R extends AnyRequest>(
  name: NoInfer<InputKey<R>>,
  cursorOf: (reply: NoInfer<ReplyOf<R>>) => string | number | bigint | null | undefined,
  options: { in?: Part } = {},
): NextPage<R> {
  checkOptions('byCursor', options, { in: oneOf([...PARTS]) })
  return function nextByCursor(reply, request) {
    const cursor = cursorOf(reply)
    if (cursor == null || cursor === '') return undefined
    const { input } = request
    const part = options.in ?? partWith(name, classOf(request))
    return withInput(classOf(request), {
      ...input,
      [part]: { ...(input[part] as object), [name]: cursor },
    }) as R
  }
}
