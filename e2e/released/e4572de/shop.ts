// The API behind shop-state.json, which the mock backend of e4572de stored. shop-replies.json has what it then replied.
import { ApiRequest } from 'request-group'
import { z } from 'zod'

const User = z.object({ id: z.int(), name: z.string(), email: z.email() })
const Tag = z.object({ id: z.int(), label: z.string() })
const Post = z.object({
  id: z.int(),
  title: z.string(),
  authorId: z.int(),
  author: User.pick({ id: true, name: true }),
  tagIds: z.array(z.int()),
  views: z.coerce.bigint(),
  dueAt: z.coerce.date(),
  createdAt: z.iso.datetime(),
})
const Comment = z.object({ id: z.int(), text: z.string() })
const Note = z.object({ id: z.uuid(), text: z.string() })
const Settings = z.object({ theme: z.string(), size: z.int() })
const Credentials = z.object({ email: z.string(), password: z.string() })
const Token = z.object({ token: z.string() })

function on(route: string, response?: unknown, body?: unknown): any {
  const [method, path] = route.split(' ')
  return Object.assign(class extends ApiRequest<unknown> {}, { method, path, response, body })
}

export const shop = {
  Me: on('GET /me', User),
  EditMe: on('PATCH /me', User, User.extend({ password: z.string() }).partial()),
  LogIn: on('POST /login', Token, Credentials),
  Register: on('POST /register', Token, Credentials.extend({ name: z.string() })),
  LogOut: on('POST /logout'),
  Users: on('GET /users', z.array(User)),
  Tags: on('GET /tags', z.array(Tag)),
  AddTag: on('POST /tags', Tag, Tag.pick({ label: true })),
  Posts: on('GET /posts', z.array(Post)),
  AddPost: on('POST /posts', Post, Post.pick({ title: true, authorId: true, tagIds: true, dueAt: true })),
  DropPost: on('DELETE /posts/{id}'),
  Comments: on('GET /posts/{id}/comments', z.array(Comment)),
  AddComment: on('POST /posts/{id}/comments', Comment, Comment.pick({ text: true })),
  AllComments: on('GET /comments', z.array(Comment)),
  Notes: on('GET /posts/{id}/notes', z.array(Note)),
  AddNote: on('POST /posts/{id}/notes', Note, Note.pick({ text: true })),
  Members: on('GET /teams/{id}/users', z.array(User)),
  Teams: on('GET /teams', z.array(z.object({ id: z.int(), motto: z.string() }))),
  Settings: on('GET /settings', Settings),
  EditSettings: on('PATCH /settings', Settings, Settings.partial()),
}
export const settings = {
  stringifyJson: (value: unknown) =>
    JSON.stringify(value, (_, one) => (typeof one === 'bigint' ? `${one}` : one)),
}
export const session = { me: shop.Me, signIn: shop.LogIn, signUp: shop.Register, signOut: shop.LogOut }
export const start = [
  { name: 'Ada', email: 'ada@example.com', password: 'first' },
  { name: 'Eve', email: 'eve@example.com' },
]
