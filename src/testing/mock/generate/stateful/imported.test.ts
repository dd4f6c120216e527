// Classes as the importer writes them: every object takes any field, and one user has a public and a private form.
import { requestGroup } from 'request-group'
import { mockFetch } from 'request-group/mock'
import { mockFromSchemas } from 'request-group/mock/generate'
import { beforeEach, expect, test } from 'vitest'
import { z } from 'zod'
import { endpoint } from '../../../../../e2e/support/index.ts'

const Profile = z.looseObject({ username: z.string(), bio: z.string().nullable() })
const User = Profile.extend({ email: z.string(), token: z.string() })
const Summary = z.looseObject({ id: z.int(), title: z.string(), author: Profile })
const Post = Summary.extend({ text: z.string() })
const Credentials = z.looseObject({ email: z.string(), password: z.string() })

const Me = endpoint({ path: '/user', response: User })
const LogIn = endpoint({ method: 'POST', path: '/login', body: Credentials, response: User })
const Register = endpoint({
  method: 'POST',
  path: '/register',
  body: Credentials.extend({ username: z.string() }),
  response: User,
})
const Posts = endpoint({ path: '/posts', response: z.array(Summary) })
const group = requestGroup({ baseUrl: 'http://a.test' }, [
  Me,
  LogIn,
  Register,
  Posts,
  endpoint({ method: 'PUT', path: '/user', body: User.omit({ token: true }).partial(), response: User }),
  endpoint({ path: '/profiles/{username}', response: Profile }),
  endpoint({ path: '/posts/{id}', response: Post }),
  endpoint({ method: 'POST', path: '/posts', body: Post.pick({ title: true, text: true }), response: Post }),
])

let handlers, token
async function call(method, path, sent) {
  const response = await mockFetch(handlers)(`http://a.test${path}`, {
    method,
    body: sent && JSON.stringify(sent),
    headers: { 'content-type': 'application/json', authorization: `Token ${token}` },
  })
  return response.ok ? response.json() : response.status
}
const logIn = (password) => call('POST', '/login', { email: 'ada@example.com', password })

beforeEach(async () => {
  handlers = mockFromSchemas(group, { stateful: true, session: { me: Me, signIn: LogIn, signUp: Register } })
  handlers.configure(Me, {
    start: [{ username: 'ada', bio: 'Hi', email: 'ada@example.com', password: 'old' }],
  })
  ;({ token } = await logIn('old'))
})

test('a reply leaves out what only other replies list, and keeps what none lists', async () => {
  const author = { username: 'ada', bio: 'Hi' }
  const { id } = await call('POST', '/posts', { title: 'A', text: 'B', mood: 'calm' })
  expect(await call('GET', '/profiles/ada')).toEqual(author)
  expect((await call('GET', '/posts')).at(-1)).toEqual({ id, title: 'A', mood: 'calm', author })
  expect(await call('GET', `/posts/${id}`)).toEqual({ id, title: 'A', text: 'B', mood: 'calm', author })
})

test('a rule may give the whole user as the author, who then shows later changes', async () => {
  handlers.configure(Posts, { onCreate: ({ user }) => ({ author: user }) })
  const { id } = await call('POST', '/posts', { title: 'A', text: 'B' })
  await call('PUT', '/user', { bio: 'Bye' })
  expect((await call('GET', `/posts/${id}`)).author).toEqual({ username: 'ada', bio: 'Bye' })
})

test('a PUT whose body requires nothing keeps what it does not name', async () => {
  await call('PUT', '/user', { email: 'new@example.com' })
  expect(await call('GET', '/user')).toEqual({ username: 'ada', bio: 'Hi', email: 'new@example.com', token })
})

test('a password that is put on a user replaces the old one, and no reply shows it', async () => {
  const request = new Request('http://a.test/user', { headers: { authorization: `Token ${token}` } })
  Object.assign(handlers.userOf(request), { password: 'new' })
  expect(await call('GET', '/user')).not.toHaveProperty('password')
  expect(await logIn('old')).toBe(401)
  expect(await logIn('new')).toMatchObject({ username: 'ada' })
})

test('a user who has just signed up is the author of no generated item', async () => {
  await call('POST', '/register', { username: 'bob', email: 'bob@example.com', password: 'x' })
  expect(await call('GET', '/profiles/bob')).toMatchObject({ username: 'bob' })
  expect((await call('GET', '/posts')).map(({ author }) => author.username)).toEqual(['ada', 'ada', 'ada'])
})

test('a body may have the item under its own name, beside options', async () => {
  const body = z.looseObject({ post: Post.pick({ title: true }), notify: z.boolean() })
  handlers = mockFromSchemas(
    requestGroup({ baseUrl: 'http://a.test' }, [
      endpoint({ path: '/posts/{id}', response: Post }),
      endpoint({ method: 'POST', path: '/posts', body, response: Post }),
    ]),
    { stateful: true },
  )
  const { id } = await call('POST', '/posts', { post: { title: 'Mine' }, notify: true })
  const post = await call('GET', `/posts/${id}`)
  expect(post.title).toBe('Mine')
  expect(post).not.toHaveProperty('post')
})
