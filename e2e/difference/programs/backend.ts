// Sequences of calls on the stateful backend, over an API of posts, comments and users that varies in its form.
import { BASE, lines, object, requestClass } from './dice.ts'
import type { Dice } from './dice.ts'

function designOf(dice: Dice) {
  const hasSession = dice.chance(0.2)
  return {
    hasSession,
    hasRules: dice.chance(0.15),
    id: dice.pick('z.int()', 'z.int()', 'z.uuid()'),
    placeholder: dice.pick('id', 'postId'),
    list: dice.pick('bare', 'bare', 'paged'),
    isWrapped: dice.chance(0.2),
    hasPosts: dice.chance(0.8),
    hasUsers: dice.chance(0.4),
    comments: dice.pick('none', 'nested', 'nested', 'nested and flat'),
    commentsNameParent: dice.chance(0.5),
    fields: dice.some(
      0.25,
      'author',
      'authorId',
      'tags',
      'meta',
      'createdAt',
      'note',
      'likesCount',
      'status',
      'comments',
    ),
  }
}
type Design = ReturnType<typeof designOf>

/** The schema of each field that a post may have, and what a write may send for it. */
const FIELDS: Record<string, [schema: string, sent?: (n: number) => string]> = {
  author: ['User', (n) => `{ id: someId, name: 'sent-author${n}' }`],
  authorId: ['Id', () => 'userId'],
  tags: ['z.array(z.string()).min(1)', (n) => `['sent-tag${n}']`],
  meta: [
    'z.object({ color: z.string(), size: z.number() })',
    (n) => `{ color: 'sent-color${n}', size: ${9000 + n} }`,
  ],
  note: ['z.string().nullable()', (n) => (n % 2 ? 'null' : `'sent-note${n}'`)],
  createdAt: ['z.iso.datetime()'],
  likesCount: ['z.int()'],
  status: [`z.string().default('sent-draft')`],
  comments: ['z.array(Comment).max(3)'],
}

function classesOf(design: Design): Record<string, [route: string, ...statics: string[]]> {
  const one = (schema: string) => `response = ${design.isWrapped ? `z.object({ data: ${schema} })` : schema}`
  const many = (schema: string) =>
    `response = ${design.list === 'bare' ? `z.array(${schema})` : `z.object({ items: z.array(${schema}), total: z.int() })`}`
  const post = `/posts/{${design.placeholder}}`
  const nested = '/posts/{postId}/comments'
  const comment = design.comments === 'nested' ? `${nested}/{id}` : '/comments/{id}'
  const text = 'body = z.object({ text: z.string() })'
  const login = [
    'body = z.object({ email: z.string(), password: z.string() })',
    'response = z.object({ token: z.string() })',
  ]
  return {
    ...((design.hasPosts || design.comments === 'none') && {
      ListPosts: [
        'GET /posts',
        'query = z.object({ page: z.int(), limit: z.int(), title: z.string(), q: z.string(), sort: z.string() }).partial()',
        many('Post'),
      ],
      TopPosts: ['GET /posts/top', many('Post')],
      CreatePost: ['POST /posts', 'body = Draft', one('Post')],
      GetPost: [`GET ${post}`, one('Post')],
      PutPost: [`PUT ${post}`, 'body = Draft', one('Post')],
      PatchPost: [`PATCH ${post}`, 'body = Draft.partial()', one('Post')],
      DeletePost: [`DELETE ${post}`],
      StarPost: [`POST ${post}/star`, one('Post')],
    }),
    ...(design.comments !== 'none' && {
      ListComments: [`GET ${nested}`, many('Comment')],
      CreateComment: [`POST ${nested}`, text, one('Comment')],
      GetComment: [`GET ${comment}`, one('Comment')],
      PatchComment: [`PATCH ${comment}`, text, one('Comment')],
      DeleteComment: [`DELETE ${comment}`],
    }),
    ...(design.comments === 'nested and flat' && { AllComments: ['GET /comments', many('Comment')] }),
    ...(design.hasUsers && {
      ListUsers: ['GET /users', many('User')],
      PatchUser: ['PATCH /users/{id}', 'body = z.object({ name: z.string() })', one('User')],
      DeleteUser: ['DELETE /users/{id}'],
    }),
    GetSettings: ['GET /settings', 'response = z.object({ theme: z.string() })'],
    PutSettings: [
      'PUT /settings',
      'body = z.object({ theme: z.string() })',
      'response = z.object({ theme: z.string() })',
    ],
    ...(design.hasSession && {
      GetMe: ['GET /me', 'response = User.extend({ email: z.string() })'],
      LogIn: ['POST /login', ...login],
      Register: ['POST /register', ...login],
      LogOut: ['POST /logout'],
    }),
  }
}

/** Every step that the API allows, by the class that it needs. `n` makes labels and sent values distinct. */
function stepsOf(dice: Dice, design: Design, n: number): (readonly [needs: string, line: string])[] {
  const sent = design.fields.flatMap((name) =>
    FIELDS[name]![1] && dice.chance(0.6) ? [`${name}: ${FIELDS[name]![1](n)}`] : [],
  )
  const draft = object(`title: 'sent-title${dice.pick(n, n, 0)}'`, sent)
  const postId = dice.pick('postId', 'postId', 'postId', 'postId', 'otherId', 'someId')
  const post = `params: { ${design.placeholder}: ${postId} }`
  const parent = `params: { postId: ${postId} }`
  const comment =
    design.comments === 'nested'
      ? `params: { postId: ${postId}, id: commentId }`
      : 'params: { id: commentId }'
  const account = `body: { email: 'sent-${dice.pick('ada', 'bo')}@example.com', password: '${dice.pick('secret', 'secret', 'wrong')}' }`
  const call = (name: string, input = '', keeps = ''): [string, string] => {
    const asking = `await ask('${n}. ${name}', client.trySend(new ${name}(${input && `{ ${input} }`})))`
    return [
      name,
      keeps ? `${keeps} = first(${asking})?.${keeps === 'token' ? 'token' : 'id'} ?? ${keeps}` : asking,
    ]
  }
  const change = (name: string, list: string, field: string): [string, string] => {
    const [what, code] = dice.pick(
      ['push', `items.push({ ...items[0], id: someId, ${field}: 'sent-pushed${n}' })`],
      ['edit', `items[0] && (items[0].${field} = 'sent-edited${n}')`],
      ['replace', `items[0] && (items[0] = { ...items[0], ${field}: 'sent-replaced${n}' })`],
      ['remove', dice.pick('items.shift()', 'items.length = 0')],
      ['reverse', 'items.reverse()'],
    )
    return [
      name,
      `await watch('${n}. ${what} in items(${name})', () => { const items = ${list}; ${code}; return shape(items) })`,
    ]
  }
  return [
    call(
      'ListPosts',
      dice.pick(
        '',
        `query: ${dice.pick('{ page: 2, limit: 2 }', '{ limit: 1 }', `{ title: 'sent-title0' }`, `{ q: 'sent-title' }`, `{ sort: '-title', q: 'sent-title' }`)}`,
      ),
    ),
    call('TopPosts'),
    call('CreatePost', `body: ${draft}`, 'postId'),
    call('CreatePost', `body: ${draft}`, 'postId'),
    call('GetPost', post),
    call('PutPost', `${post}, body: ${draft}`),
    call('PatchPost', `${post}, body: ${dice.pick(draft, object(sent))}`),
    call('DeletePost', post),
    call('StarPost', post),
    change('ListPosts', dice.pick('held', 'handlers.items(ListPosts)'), 'title'),
    call('ListComments', parent, 'commentId'),
    call('CreateComment', `${parent}, body: { text: 'sent-text${n}' }`, 'commentId'),
    call('CreateComment', `${parent}, body: { text: 'sent-text${n}' }`, 'commentId'),
    call('GetComment', comment),
    call('PatchComment', `${comment}, body: { text: 'sent-text${n}' }`),
    call('DeleteComment', comment),
    call('AllComments'),
    change('ListComments', `handlers.items(ListComments, { postId: ${postId} })`, 'text'),
    call('PatchUser', `params: { id: userId }, body: { name: 'sent-name${n}' }`),
    dice.pick(call('ListUsers'), call('DeleteUser', 'params: { id: userId }')),
    dice.pick(call('GetSettings'), call('PutSettings', `body: { theme: 'sent-theme${n}' }`), [
      'GetSettings',
      'handlers.reset()',
    ]),
    call('GetMe'),
    call('LogIn', account, 'token'),
    dice.pick(call('Register', account, 'token'), call('LogOut')),
  ]
}

function rulesOf(dice: Dice): string {
  return object(
    dice.some(
      0.4,
      `start: [{ title: 'sent-title0' }, { title: 'sent-start' }]`,
      `unique: ['title']`,
      `onCreate: ({ sent }) => (count('onCreate'), { title: sent.title + '!' })`,
      `visible: (post) => post.title !== 'sent-title0'`,
      `mayChange: (post) => post.title.startsWith('sent-')`,
    ),
  )
}

export function backend(dice: Dice): string {
  const design = designOf(dice)
  const classes = classesOf(design)
  const field = (name: string) => `${name}: ${FIELDS[name]![0]}`
  const writable = design.fields.filter((name) => FIELDS[name]![1])
  const [someId, otherId] =
    design.id === 'z.int()' ? [9050, 2] : [5, 6].map((n) => `'${n}0000000-0000-4000-8000-000000000000'`)
  const session =
    design.hasSession && 'session: { me: GetMe, signIn: LogIn, signUp: Register, signOut: LogOut }'
  const has = (name: string) => name in classes
  return lines(
    `const Id = ${design.id}`,
    'const User = z.object({ id: Id, name: z.string() })',
    `const Comment = z.object(${object('id: Id', 'text: z.string()', design.commentsNameParent && 'postId: Id')})`,
    `const Post = z.object(${object('id: Id', 'title: z.string()', design.fields.map(field))})`,
    `const Draft = z.object(${object(
      'title: z.string()',
      writable.map((name) => `${field(name)}.optional()`),
    )})`,
    Object.entries(classes).map(([name, parts]) => requestClass(name, ...parts)),
    `const api = requestGroup({ ${BASE} }, [${Object.keys(classes).join(', ')}])`,
    `const handlers = mockFromSchemas(api, ${object('stateful: true', session)})`,
    design.hasRules && has('ListPosts') && `handlers.configure(ListPosts, ${rulesOf(dice)})`,
    session &&
      `handlers.configure(GetMe, { start: [{ email: 'sent-ada@example.com', password: 'secret' }], unique: ['email'] })`,
    `const someId = ${someId}, otherId = ${otherId}`,
    'let token, postId = otherId, commentId = otherId, userId = otherId',
    'const client = api.with({ fetch: mockFetch(handlers), auth: bearer(() => token) })',
    'const first = (reply) => [reply?.data ?? reply?.items ?? reply].flat()[0]',
    session &&
      dice.chance(0.85) &&
      `token = (await client.send(new LogIn({ body: { email: 'sent-ada@example.com', password: 'secret' } }))).token`,
    has('ListPosts') && `const held = handlers.items(ListPosts); postId = held[0].id`,
    has('ListUsers') && `userId = handlers.items(ListUsers)[0].id`,
    dice.times(2, 7, (n) => dice.pick(...stepsOf(dice, design, n).filter(([needs]) => has(needs)))[1]),
    has('ListPosts') && `await ask('at the end, ListPosts', client.trySend(new ListPosts()))`,
    has('ListComments') &&
      `await ask('at the end, ListComments', client.trySend(new ListComments({ params: { postId } })))`,
  )
}
