// Works a session out from its classes: where the user is, how a sign-in names one, and where a token goes.
import { checkOptions } from '../../../../core/check-options.ts'
import type { Rule } from '../../../../core/check-options.ts'
import type { RequestClass } from '../../../../core/request/contract.ts'
import { identityOf } from '../../../../core/request/identity.ts'
import type { Path } from '../overlay.ts'
import { areAlike, membersOfRecord } from './placing.ts'
import type { Placing } from './placing.ts'
import { idIn, inputOf, replyOf } from './recognise.ts'
import type { Member, Resource } from './recognise.ts'
import { depthOf, parentKeyOf } from './routes.ts'
import { plainName } from '../names.ts'
import { contentOf, shapeOf } from '../../../shapes/shape.ts'
import type { Shape } from '../../../shapes/shape.ts'
import type { SessionClasses } from './types.ts'
import { viewOf } from './view.ts'

const USER_NOUNS = ['user', 'account', 'profile', 'member', 'person', 'customer', 'me']
export const NAMES_A_USER =
  /^(e?mail(address)?|username|login|handle|name|user|identifier|identity|usernameoremail|emailorusername|phone)$/
const TOKEN = /^((access|auth|id|session|bearer|api|refresh)?token|jwt|access|refresh|key)$/

const lacks = (role: string, definition: RequestClass, what: string): TypeError =>
  new TypeError(`mockFromSchemas: session.${role}, ${identityOf(definition)}, ${what}`)

/** The text fields with such a name, up to three levels down. */
export function fieldsNamed(shape: Shape, pattern: RegExp, path: Path = []): Path[] {
  return shape.names.flatMap((name) => {
    const field = shape.at([name])
    if (field.names.length > 0) return path.length < 2 ? fieldsNamed(field, pattern, [...path, name]) : []
    return pattern.test(plainName(name)) ? [[...path, name]] : []
  })
}

export function tokensIn(definition: RequestClass, isSignIn = true): Path[] {
  const reply = replyOf({ definition })
  if (isSignIn && reply.mayBe('string')) return [[]]
  // Among a user's own fields, a bare word such as `key` is something else.
  const isToken = (path: Path): boolean =>
    reply.at(path).mayBe('string') && (isSignIn || /token|jwt/i.test(path.at(-1)!))
  return fieldsNamed(reply, TOKEN).filter(isToken)
}

/** Where a sign-in's or a sign-up's reply has the user, if anywhere. */
function memberOf(definition: RequestClass, me: Shape): Member {
  const reply = replyOf({ definition })
  const below = (path: Path): Path[] => reply.at(path).names.map((name) => [...path, name])
  const own = (path: Path): number =>
    reply.at(path).names.filter((name) => me.names.includes(name) && !TOKEN.test(plainName(name))).length
  const [at] = [[], ...below([]), ...below([]).flatMap(below)].filter(own).toSorted((a, b) => own(b) - own(a))
  const view = at && viewOf(definition, at, false)
  const input = inputOf(definition, me)
  return {
    definition,
    role: 'create',
    parents: [],
    own: undefined,
    input,
    view: typeof view === 'object' ? view : undefined,
  }
}

function checkClasses(classes: SessionClasses, group: readonly RequestClass[]): void {
  const aMember: Rule = [(value) => group.includes(value), 'a class of the group']
  const someMembers: Rule = [
    (value) => Array.isArray(value) && value.every(aMember[0]),
    'a list of classes of the group',
  ]
  const { me = null, signIn = null, ...rest } = classes
  checkOptions(
    'mockFromSchemas: session',
    { me, signIn, ...rest },
    { me: aMember, signIn: aMember, signUp: aMember, signOut: aMember, open: someMembers },
  )
}

/** It also places `me`, and the classes that change it, on the users' resource. */
export function readSession(classes: SessionClasses, group: readonly RequestClass[], placing: Placing) {
  checkClasses(classes, group)
  const { me, signIn, signUp, signOut } = classes
  const family = placing.familyOf(me)
  if (typeof family === 'string') throw lacks('me', me, `cannot be served, because ${family}`)
  const read = family.routes.find(({ definition }) => definition === me)
  if (!read || read.own || depthOf(family) > 0) throw lacks('me', me, 'must have a path with no placeholder')
  const changes = family.others.filter(({ definition }) => definition !== signOut && definition !== signIn)
  const members = membersOfRecord(read, changes, USER_NOUNS)
  if (typeof members === 'string') throw lacks('me', me, `gives no user, because ${members}`)
  const view = members[0]!.view!

  const parent = placing.familyAt(parentKeyOf(family))
  const candidates = [
    parent && placing.place(parent).home,
    ...USER_NOUNS.map((noun) => placing.resourceNamed(noun, family)),
  ]
  const shared = candidates.find(
    (one) =>
      one &&
      one.family !== family &&
      one.id.length > 0 &&
      view.item.at(one.id).facts.length > 0 &&
      areAlike(one.main.item, view.item),
  )
  const id = ['id', 'username', 'login', 'handle']
    .map((name) => idIn(view.item, name, ['user']))
    .find((path) => path && path[0] !== 'name')
  if (!shared && !id)
    throw lacks('me', me, 'gives a user with no id. It needs a field such as id, uuid or username')
  const users: Resource = shared ?? { family, members, main: view, id: id! }
  const others = placing.place(family).reasons
  placing.set({ family, home: users, members, reasons: others, isCaller: true })

  const body = shapeOf(contentOf(signIn.body).schema)
  const [password] = fieldsNamed(body, /^(password|pass|pwd|passphrase)$/)
  const names = fieldsNamed(body, NAMES_A_USER)
  if (!password) throw lacks('signIn', signIn, "has no password in its body's schema")
  if (names.length === 0) throw lacks('signIn', signIn, "has no email or name in its body's schema")
  if (![...view.item.names, ...users.main.item.names].some((name) => NAMES_A_USER.test(plainName(name))))
    throw lacks('me', me, 'gives a user with no email or name to sign in with')
  if (signUp && fieldsNamed(shapeOf(contentOf(signUp.body).schema), /^password$/).length === 0)
    throw lacks('signUp', signUp, "has no password in its body's schema")

  return {
    users,
    view,
    password,
    names,
    signIn: memberOf(signIn, view.item),
    signUp: signUp && memberOf(signUp, view.item),
  }
}
