import { expect, test } from 'vitest'
import { camelKey } from './camel-key.ts'

test.each([
  ['first_name', 'firstName'],
  ['FirstName', 'firstName'],
  ['address_1', 'address1'],
  ['HTML_url', 'htmlUrl'],
  ['HTMLUrl', 'htmlUrl'],
  ['user_IDs', 'userIds'],
  ['X-Request-ID', 'xRequestId'],
  ['größe_über', 'größeÜber'],
  ['_embedded_items', '_embeddedItems'],
  ['filter[first_name]', 'filter[firstName]'],
])('%s is %s', (name, expected) => {
  expect(camelKey(name)).toBe(expected)
})

test.each(['userID', '_id', '__proto__', '$ref', '+1', '-1', 'from_', 'v1_2', ''])('"%s" stays', (name) => {
  expect(camelKey(name)).toBe(name)
})
