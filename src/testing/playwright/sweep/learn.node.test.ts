import fc from 'fast-check'
import { expect, test } from 'vitest'
import { seeded } from '../../../../e2e/support/index.ts'
import { namedEndpoint } from '../named-endpoint.ts'
import { idsIn, namesOf } from './learn.ts'
import { Secrets } from './observe/secrets.ts'

const JWT = 'eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhZGEifQ.c2lnbmF0dXJl'
const learn = (paths, known = []) =>
  [
    ...new Set(
      namesOf(
        paths.map((path) => ({ method: 'GET', url: `http://api.test${path}` })),
        new Set(known),
      ),
    ),
  ].map((name) => name.slice('GET '.length))

test.each([
  [
    ['/notes/1', '/notes/2?full=1', '/notes?page=1', '/notes?page=2'],
    ['/notes/{id}', '/notes'],
  ],
  [['/notes/7c1ff09c-cd1c-4b74-8f48-bf0c2e18f7fe/tags/3.json'], ['/notes/{id}/tags/{id}.json']],
  [['/issues/ABC-12', '/issues/64f1a2b3c4d5e6f708091a2b', '/issues/V1StGXR8_Z5jdHi6B-myT'], ['/issues/{id}']],
  [
    ['/days/2026-12-24', '/users/ada%40example.com', '/notes/n1', '/notes/n2'],
    ['/days/{id}', '/users/{id}', '/notes/{id}'],
  ],
  [
    [`/open/${JWT}`, '/reset/kqzjxwvbnmrt', '/s/kqzjxwvbnmrtkqzjxwvbnmrt'],
    ['/open/{id}', '/reset/{id}', '/s/{id}'],
  ],
])('%j are %j', (paths, names) => expect(learn(paths)).toEqual(names))

test('words stay words', () => {
  const paths = [
    '/api/v1/me',
    '/api/v2/me',
    '/oauth2-clients',
    '/i18n/2fa',
    '/token/refresh',
    '/getAllNotificationSettings',
  ]
  expect(learn(paths)).toEqual(paths)
})

test('a slug is an id if a reply or the flow gave it, unless it names the resource', () => {
  const known = idsIn({ posts: [{ slug: 'hello-world', title: 'top' }, { slug: 'posts' }], tagIds: ['red'] })
  expect(learn(['/api/posts/hello-world', '/api/posts/top', '/api/tags/red'], known)).toEqual([
    '/api/posts/{id}',
    '/api/posts/top',
    '/api/tags/{id}',
  ])
})

test('an empty id does not name the end of a path', () => {
  expect(learn(['/api/folders/', '/api/folders//files'], idsIn({ parentId: '' }))).toEqual([
    '/api/folders/',
    '/api/folders//files',
  ])
})

test('a learned name matches the call that it came from', async () => {
  const property = fc.asyncProperty(fc.webUrl({ withQueryParameters: true }), async (url) => {
    const [name] = namesOf([{ method: 'PUT', url }], new Set())
    expect(await namedEndpoint(name).match(new Request(url, { method: 'PUT' }))).toBeDefined()
  })
  await fc.assert(property, seeded)
})

test('a credential from a URL is masked in what a run saw, and other values stay', () => {
  const secrets = new Secrets()
  secrets.note(`http://api.test/open/${JWT}?api_key=hunter22&search=bananas#access_token=abcdef`)
  expect(secrets.without([{ text: `${JWT} hunter22 bananas abcdef`, n: 1 }])).toEqual([
    { text: '*** *** bananas ***', n: 1 },
  ])
})
