import type { Middleware } from '../../request/contract.ts'
import { utf8AsLatin1 } from '../../values/text.ts'
import { withSecretHeader } from './credential.ts'
import { defineMiddleware } from '../define.ts'

/** For `auth`: HTTP Basic, in UTF-8. */
/* @__NO_SIDE_EFFECTS__ */
export function basic(user: string, password: string): Middleware {
  if (typeof user !== 'string' || user.includes(':'))
    throw new TypeError('basic: user must be a string with no colon')
  if (typeof password !== 'string') throw new TypeError('basic: password must be a string')
  const value = `Basic ${btoa(utf8AsLatin1(`${user}:${password}`))}`

  return defineMiddleware((outgoing, next, { target }) =>
    next(withSecretHeader(outgoing, 'authorization', value, target)),
  )
}
