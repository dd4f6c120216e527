import { expect, test } from 'vitest'
import { api, GetUser } from '../api.js'

test('a call is retried, with its token', async () => {
  expect(await api.send(new GetUser({ params: { id: 1 } }))).toBe('user 1 for Bearer token')
})
