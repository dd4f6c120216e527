import { expect, test } from 'vitest'
import { cookieHeader, parseCookie } from './cookie-jar.ts'

test.each([
  ['a=1', 'http://app.site.test/auth/next', 'a=1'],
  ['a=1', 'http://app.site.test/authors', ''],
  ['a=1', 'http://sub.app.site.test/auth', ''],
  ['a=1; Domain=site.test', 'http://api.site.test/auth', 'a=1'],
  ['a=1; Domain=other.test', 'http://other.test/auth', ''],
  ['a=1; Domain=test', 'http://other.test/auth', ''],
  ['a=1; Secure', 'http://app.site.test/auth', ''],
  ['a=1; Secure', 'https://app.site.test/auth', 'a=1'],
  ['a=1; Max-Age=60; Expires=Thu, 01 Jan 1970 00:00:00 GMT', 'https://app.site.test/auth', 'a=1'],
  ['__Host-a=1; Secure', 'https://app.site.test/auth', ''],
])('after %s, %s gets "%s"', (header, url, sent) => {
  const cookie = parseCookie(header, new URL('https://app.site.test/auth/in'))
  expect(cookieHeader(cookie ? [cookie] : [], new URL(url))).toBe(sent)
})
