import { endpoint, requestGroup } from 'request-group'
import { mockFromSchemas } from 'request-group/mock/generate'
import { expectTypeOf } from 'vitest'
import * as z from 'zod'

const User = z.object({ id: z.number(), email: z.string() })
const Tag = z.object({ id: z.number(), label: z.string() })
const Item = z.object({ id: z.number(), price: z.number() })
const Message = z.object({ id: z.number(), text: z.string() })
const Post = z.object({
  id: z.number(),
  stars: z.number(),
  tagIds: z.array(z.number()),
  ownerId: z.number(),
  product: Item,
})
const Token = z.object({ token: z.string() })

class Me extends endpoint('GET', '/me', { response: User }) {}
class LogIn extends endpoint('POST', '/login', {
  body: z.object({ who: z.string(), pwd: z.string() }),
  response: Token,
}) {}
class Refresh extends endpoint('POST', '/refresh', { response: Token }) {}
class Register extends endpoint('POST', '/register', {
  body: z.object({ user: z.object({ email: z.string() }), password: z.string() }),
  response: Token,
}) {}
class ListInbox extends endpoint('GET', '/inbox', {
  response: z.object({ messages: z.array(Message), paging: z.object({ next: z.string() }) }),
}) {}
class Search extends endpoint('POST', '/search', {
  response: z.object({ data: z.object({ rows: z.array(Item) }) }),
}) {}
class ListItems extends endpoint('GET', '/items', {
  query: z.object({ cheap: z.boolean(), under: z.number(), include: z.string() }).partial(),
  response: z.array(Item),
}) {}
class Import extends endpoint('POST', '/import', {
  body: z.object({ prices: z.array(z.number()) }),
  response: z.array(Item),
}) {}
class ListPosts extends endpoint('GET', '/posts', { response: z.array(Post) }) {}
class StarPost extends endpoint('POST', '/posts/{id}/star', {
  body: z.object({ by: z.number() }),
  response: Post,
}) {}
class BumpPost extends endpoint('POST', '/bump/{id}') {}
class ListTags extends endpoint('GET', '/tags', { response: z.array(Tag) }) {}
class ListUsers extends endpoint('GET', '/users', { response: z.array(User) }) {}
class Stranger extends endpoint('GET', '/strangers', { response: z.array(User) }) {}

const api = requestGroup({}, [
  Me,
  LogIn,
  Refresh,
  Register,
  ListInbox,
  Search,
  ListItems,
  Import,
  ListPosts,
  StarPost,
  BumpPost,
  ListTags,
  ListUsers,
])
const handlers = mockFromSchemas(api, {
  stateful: true,
  session: { me: Me, signIn: LogIn, signUp: Register, refresh: Refresh, password: 'pwd' },
})

handlers.configure(ListInbox, { role: 'list', at: 'messages' })
handlers.configure(Register, { sent: ({ user, password }) => ({ ...user, password }) })
handlers.configure(ListItems, { where: { cheap: (item) => item.price < 10 }, ignore: ['include'] })
handlers.configure(StarPost, { change: (post, { user, sent }) => ({ stars: post.stars + 1 }) })
handlers.configure(ListPosts, {
  start: 50,
  links: { tagIds: ListTags, ownerId: { to: ListUsers, onDelete: 'cascade' }, product: false },
})

handlers.configure(Search, { role: 'list', of: ListItems, at: 'data.rows' })
handlers.configure(Import, {
  role: 'create',
  of: ListItems,
  sent: ({ prices }) => prices.map((price) => ({ price })),
})
handlers.configure(LogIn, { sent: ({ who, pwd }) => ({ name: who, password: pwd }) })
handlers.configure(Me, { start: [{ email: 'ada@example.com', pwd: 'hush' }] })
handlers.configure(BumpPost, { role: false })
handlers.configure(BumpPost, { role: 'action', of: ListPosts, change: (post) => ({ stars: post.stars + 1 }) })
handlers.configure(ListItems, {
  where: {
    under(item, price) {
      expectTypeOf(item).toEqualTypeOf<z.infer<typeof Item>>()
      expectTypeOf(price).toEqualTypeOf<number>()
      return item.price < price
    },
  },
})
handlers.configure(StarPost, {
  change(post, { user, sent }) {
    expectTypeOf(post).toEqualTypeOf<z.infer<typeof Post>>()
    expectTypeOf(user).toEqualTypeOf<z.infer<typeof User>>()
    expectTypeOf(sent.by).toEqualTypeOf<number>()
    return { ownerId: user.id }
  },
})
expectTypeOf(handlers.explain()).toEqualTypeOf<string>()

// @ts-expect-error: no such role
handlers.configure(ListInbox, { role: 'index' })
// @ts-expect-error: the reply has no such field
handlers.configure(ListInbox, { at: 'letters' })
// @ts-expect-error: not in the group
handlers.configure(Search, { of: Stranger })
// @ts-expect-error: the body has no such field
handlers.configure(Register, { sent: ({ account }) => account })
// @ts-expect-error: the query has no such key
handlers.configure(ListItems, { where: { dear: () => true } })
// @ts-expect-error: an item has no such field
handlers.configure(ListItems, { where: { cheap: (item) => item.cost < 10 } })
// @ts-expect-error: stars are a number
handlers.configure(StarPost, { change: () => ({ stars: 'many' }) })
// @ts-expect-error: a post has no such field
handlers.configure(ListPosts, { links: { labelIds: ListTags } })
// @ts-expect-error: no such choice
handlers.configure(ListPosts, { links: { ownerId: { to: ListUsers, onDelete: 'ignore' } } })
// @ts-expect-error: not in the group
mockFromSchemas(api, { stateful: true, session: { me: Me, signIn: LogIn, refresh: Stranger } })
