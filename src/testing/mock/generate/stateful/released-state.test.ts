// State of version 1, as the release e4572de stored it, opens whole.
import { mockFetch } from 'request-group/mock'
import { expect, test } from 'vitest'
import { idsOf, stubStorage, trial } from '../../../../../e2e/fixtures/backend-trial.ts'
import { replies, tokens } from '../../../../../e2e/released/e4572de/shop-replies.json'
import state from '../../../../../e2e/released/e4572de/shop-state.json?raw'
import { session, settings, shop, start } from '../../../../../e2e/released/e4572de/shop.ts'

function open({ persist }) {
  const backend = trial(shop, { session, settings, persist })
  backend.handlers.configure(shop.Me, { start })
  backend.account.token = tokens.live
  return backend
}

async function expectReplies({ handlers, warnings }) {
  const init = { headers: { authorization: `Bearer ${tokens.live}` } }
  for (const [path, text] of Object.entries(replies)) {
    const response = await mockFetch(handlers)(`http://a.test${path}`, init)
    expect([path, await response.json()]).toEqual([path, JSON.parse(text)])
  }
  expect(warnings).toEqual([])
}

test('every reply is as it was, also once today’s backend has stored the state again', async () => {
  const storage = stubStorage(state)
  const backend = open(storage)
  await expectReplies(backend)
  await backend.call.LogIn({ body: { email: 'eve@example.com', password: 'any' } })
  expect(storage.read()).not.toBe(state)
  expect(JSON.parse(storage.read()).version).toBe(1)
  await expectReplies(open(storage))
})

test('passwords and sign-outs hold', async () => {
  const { call, account } = open(stubStorage(state))
  const signIn = (name, password) => call.LogIn({ body: { email: `${name}@example.com`, password } })
  expect([await signIn('ada', 'first'), await signIn('bob', 'wrong')]).toEqual([401, 401])
  expect(await signIn('ada', 'second')).toHaveProperty('token')
  expect(await signIn('bob', 'bob’s')).toHaveProperty('token')
  account.token = tokens.signedOut
  expect(await call.Me()).toBe(401)
})

test('dates, bigints, links and ids go on from where they were', async () => {
  const { call, handlers } = open(stubStorage(state))
  expect(handlers.items(shop.Posts)[0]).toMatchObject({
    views: 18_446_744_073_709_551_615n,
    dueAt: new Date('2031-05-06T07:08:09Z'),
  })
  await call.EditMe({ body: { name: 'Countess' } })
  expect((await call.Posts()).map(({ author }) => author.name)).toEqual(Array(3).fill('Countess'))
  await call.AddPost({ body: { title: 'New', authorId: 1, tagIds: [], dueAt: new Date(0) } })
  expect(idsOf(await call.Posts())).toEqual([1, 3, 4, 6])
  expect([[], 404]).toContainEqual(await call.Notes({ params: { id: 2 } }))
})
