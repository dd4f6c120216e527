import { createClient } from 'request-group'
import { expect, test } from 'vitest'
import { failure, request } from '../../../e2e/support/index.ts'

test.each([
  [undefined, 'there is no page here, so set baseUrl'],
  ['/api', 'baseUrl is relative, and there is no page to resolve it against; make it absolute'],
])('with no page, a base of %s is explained', async (baseUrl, words) => {
  expect((await failure(createClient({ baseUrl }).send(request()))).message).toContain(words)
})
