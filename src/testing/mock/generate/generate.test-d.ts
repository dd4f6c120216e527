import { ApiRequest, requestGroup } from 'request-group'
import { mock } from 'request-group/mock'
import { fake, mockFromSchemas } from 'request-group/mock/generate'
import { expectTypeOf } from 'vitest'
import * as z from 'zod'

const Post = z.object({ id: z.number(), title: z.string(), tags: z.array(z.object({ name: z.string() })) })
type Post = z.infer<typeof Post>

class List extends ApiRequest<typeof List> {
  static readonly method = 'GET'
  static readonly path = '/posts'
  static readonly response = z.object({ count: z.number(), results: z.array(Post).optional() })
}
class Get extends ApiRequest<typeof Get> {
  static readonly method = 'GET'
  static readonly path = '/posts/{id}'
  static readonly response = Post
  static readonly errors = { 404: z.object({ detail: z.string() }) }
}
class Create extends ApiRequest<typeof Create> {
  static readonly method = 'POST'
  static readonly path = '/posts'
  static readonly response = z.object({ data: Post })
}
class Replace extends ApiRequest<typeof Replace> {
  static readonly method = 'PUT'
  static readonly path = '/posts/{id}'
  static readonly response = z.object({ status: z.string(), data: z.object({ post: Post }) })
}
const api = requestGroup({}, [List, Get, Create, Replace])

mock(api, Get, fake(Get, { tags: [{}] }))
expectTypeOf(fake(Post)).toEqualTypeOf<Post>()
expectTypeOf(fake(Get, { detail: 'Gone' }, { status: 404 })).toEqualTypeOf<{ detail: string }>()
// @ts-expect-error: no such field
fake(Get, { name: 'a' })
// @ts-expect-error: no such error
fake(Get, {}, { status: 500 })

const handlers = mockFromSchemas(api, { stateful: true })
expectTypeOf(handlers.items(List)).toEqualTypeOf<Post[]>()
expectTypeOf(handlers.items(Get)).toEqualTypeOf<Post[]>()
expectTypeOf(handlers.items(Create)).toEqualTypeOf<Post[]>()
expectTypeOf(handlers.items(Replace)).toEqualTypeOf<Post[]>()
// @ts-expect-error: it has no state
mockFromSchemas(api).reset()

class Me extends ApiRequest<typeof Me> {
  static readonly method = 'GET'
  static readonly path = '/me'
  static readonly response = z.object({ id: z.number(), teams: z.array(z.object({ id: z.number() })) })
}
const signedIn = mockFromSchemas(requestGroup({}, [Me, List, Create]), {
  stateful: true,
  session: { me: Me, signIn: Create },
})
signedIn.configure(Me, { start: [{ id: 1, password: 'secret' }], unique: ['id'] })
signedIn.configure(List, {
  onCreate: ({ user }) => ({ title: `${user.id}` }),
  visible: (post, { user }) => post.id === user.teams[0]?.id,
  // @ts-expect-error: a post has no such field
  unique: ['email'],
})
expectTypeOf(signedIn.userOf(new Request('/'))?.id).toEqualTypeOf<number | undefined>()
// @ts-expect-error: there is no session
handlers.configure(List, { mayChange: (post, { user }) => post.id === user.id })
