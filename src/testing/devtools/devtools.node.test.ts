import { createClient } from 'request-group'
import { devtools } from 'request-group/devtools'
import { expect, test } from 'vitest'

test('on a server it gives the client itself', () => {
  const api = createClient()
  expect(devtools(api, { open: true })).toBe(api)
})

test('a wrong argument is named', () => {
  expect(() => devtools({})).toThrow('expected a client')
  expect(() => devtools(createClient(), { target: 1 })).toThrow('target must be an element or a selector')
})
