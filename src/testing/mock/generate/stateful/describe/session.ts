// Works a session out from its classes: where the user is, how a sign-in names one, and where a token goes.
import { aString, checkOptions } from '../../../../../core/check-options.ts'
import type { Rule } from '../../../../../core/check-options.ts'
import type { RequestClass } from '../../../../../core/request/contract.ts'
import { identityOf } from '../../../../../core/request/identity.ts'
import type { Values } from '../../../../../core/values/kinds.ts'
import type { Shape } from '../../../../shapes/shape.ts'
import { plainName } from '../../names.ts'
import { leavesOf, valueAt } from '../../overlay.ts'
import type { Path } from '../../overlay.ts'
import { viewOf } from '../reply/view.ts'
import type { View } from '../reply/view.ts'
import type { SessionClasses } from '../types.ts'
import { membersOfRecord } from './collection.ts'
import type { Collection, Declarations, Described, Member, Resource } from './description.ts'
import { areAlike, bodyOf, idIn, inputOf, pathsBelow, replyOf } from './locate.ts'
import { depthOf, parentKeyOf, pathAt } from './routes.ts'
import type { Neighbours } from './rules.ts'
import {
  NAMES_A_USER,
  PASSWORD,
  REFRESH_TOKEN,
  says,
  spellingIn,
  SURELY_TOKEN,
  TOKEN,
  TOKEN_LIFETIME,
  TOKEN_TYPE,
  USER_IDS,
  USER_NOUNS,
} from './words.ts'

const SESSION_ROLES = ['signIn', 'signUp', 'signOut', 'refresh'] as const
export type SessionRole = (typeof SESSION_ROLES)[number]

/** The places in a reply that a session fills in. */
export interface TokenPlaces {
  tokens: { at: Path; format: string | undefined }[]
  types: Path[]
  lifetimes: Path[]
}

export interface SessionClass extends Described {
  sessionRole: SessionRole
  places: TokenPlaces
}

export interface SessionDescription {
  users: Resource
  /** The collection of `me`, and its classes. The first is `me`. */
  collection: Collection
  members: Member[]
  classes: Map<RequestClass, SessionClass>
  /** `access`: the session is a cookie. `refresh`: it is a token, which a cookie renews. */
  cookie: 'access' | 'refresh' | undefined
  isBasic: boolean
  /** Whether the schema of the sign-in has a name and a password. A call that lacks one is then only wrong. */
  listsCredentials: boolean
  isOpen(definition: RequestClass): boolean
  isPassword(name: string): boolean
  /** The texts by which a user signs in, in lower case. */
  namesOf(user: Values): string[]
  /** What a sign-in's body says. */
  credentialsIn(body: unknown): { names: unknown[]; password: unknown }
}

export const sessionError = (role: string, definition: RequestClass, what: string): TypeError =>
  new TypeError(`mockFromSchemas: session.${role}, ${identityOf(definition)}, ${what}`)

/** The fields that hold no others, up to three levels down. */
function leavesIn(shape: Shape, path: Path = []): Path[] {
  return pathsBelow(shape, path).flatMap((own) =>
    shape.at(own).names.length === 0 ? [own] : own.length < 3 ? leavesIn(shape, own) : [],
  )
}

const fieldsNamed = (shape: Shape, word: RegExp): Path[] =>
  leavesIn(shape).filter((at) => says(word, at.at(-1)!))

/** Where a reply has tokens. `isSure` leaves out those that may be something else, as among a user's own fields. */
export function tokensIn(definition: RequestClass, isSure = false): Path[] {
  const reply = replyOf(definition)
  if (!isSure && reply.mayBe('string')) return [[]]
  return fieldsNamed(reply, TOKEN).filter(
    (at) => reply.at(at).mayBe('string') && (!isSure || says(SURELY_TOKEN, at.at(-1)!)),
  )
}

/** Whether a reply has what is surely a token, or has a token in the same place as the sign-in's. */
export function givesTokens(definition: RequestClass, { classes }: SessionDescription): boolean {
  const known = [...classes.values()].flatMap(({ places }) => places.tokens.map(({ at }) => `${at}`))
  const isKnown = (at: Path): boolean => at.length > 0 && known.includes(`${at}`)
  return tokensIn(definition, true).length > 0 || tokensIn(definition).some(isKnown)
}

/** The values in a body that are meant as tokens. */
export const tokensSent = (body: unknown): string[] =>
  leavesOf(body)
    .filter((at) => at.length === 0 || says(TOKEN, at.at(-1)!) || says(REFRESH_TOKEN, at.at(-1)!))
    .map((at) => valueAt(body, at))
    .filter((value) => typeof value === 'string')

function placesOf(definition: RequestClass): TokenPlaces {
  const reply = replyOf(definition)
  return {
    tokens: tokensIn(definition).map((at) => ({ at, format: reply.at(at).keyword('format') })),
    types: fieldsNamed(reply, TOKEN_TYPE).filter((at) =>
      reply.at(at).facts.every((fact) => !fact.enum && !fact.const),
    ),
    lifetimes: fieldsNamed(reply, TOKEN_LIFETIME).filter((at) => reply.at(at).mayBe('integer', 'number')),
  }
}

/** Where a sign-in's or a sign-up's reply has the user, if anywhere. */
function userIn(definition: RequestClass, me: Shape, declared: Path | undefined): View | undefined {
  const reply = replyOf(definition)
  const below = (path: Path): Path[] => pathsBelow(reply, path)
  const own = (path: Path): number =>
    reply.at(path).names.filter((name) => me.names.includes(name) && !says(TOKEN, name)).length
  const places = declared ? [declared] : [[], ...below([]), ...below([]).flatMap(below)]
  const [at] = places.filter(own).toSorted((a, b) => own(b) - own(a))
  const view = at && viewOf(definition, at, false)
  return typeof view === 'object' ? view : undefined
}

export function checkSession(classes: SessionClasses, group: readonly RequestClass[]): void {
  const aMember: Rule = [(value) => group.includes(value), 'a class of the group']
  const open: Rule = [
    (value) => Array.isArray(value) && value.every(aMember[0]),
    'a list of classes of the group',
  ]
  const { me = null, signIn = null, ...rest } = classes
  const rules = {
    me: aMember,
    signIn: aMember,
    signUp: aMember,
    signOut: aMember,
    refresh: aMember,
    open,
    password: aString,
  }
  checkOptions('mockFromSchemas: session', { me, signIn, ...rest }, rules)
}

/** The resource behind `me`: that of `/users` if it has the same items, and otherwise one of its own. */
function usersOf(
  collection: Collection,
  members: Member[],
  around: Neighbours,
  named: (noun: string) => Resource | undefined,
) {
  const { view, definition } = members[0] as Member & { view: View }
  const parent = around.collectionAt(parentKeyOf(collection))
  const shared = [parent && around.readingOf(parent).resource, ...USER_NOUNS.map(named)].find(
    (one) =>
      one &&
      one.collection !== collection &&
      one.id.length > 0 &&
      view.item.at(one.id).facts.length > 0 &&
      areAlike(one.fullest.item, view.item),
  )
  const id = USER_IDS.map((name) => idIn(view.item, name, ['user'])).find(
    (path) => path && path[0] !== 'name',
  )
  if (!shared && !id)
    throw sessionError(
      'me',
      definition,
      'gives a user with no id. It needs a field such as id, uuid or username',
    )
  return shared ?? { collection, members, fullest: view, id: id! }
}

/** Where no field has a usual name for it: the one text that a sign-in takes beside a user's name. */
function onlySecretOf(signIn: RequestClass, user: Shape): string | undefined {
  const body = bodyOf(signIn)
  const texts = leavesIn(body).filter(
    (at) => body.at(at).mayBe('string') && body.at(at).facts.every((fact) => !fact.enum && !fact.const),
  )
  const names = texts.map((at) => at.at(-1)!)
  if (names.length < 2 || names.some((name) => says(PASSWORD, name))) return undefined
  const others = names.filter((name) => !says(NAMES_A_USER, name) && !user.requires(name))
  return others.length === 1 ? others[0] : undefined
}

/** The test for a password's field. It throws where a body has no field that could be one, whatever `sent` says later. */
function passwordTest(
  { signIn, signUp, password }: SessionClasses,
  userNames: string[],
): (name: string) => boolean {
  const isPassword = (name: string): boolean =>
    password === undefined
      ? says(PASSWORD, name)
      : ['password', plainName(password)].includes(plainName(name))
  const namesIn = (definition: RequestClass | undefined): string[] =>
    definition ? leavesIn(bodyOf(definition)).map((at) => at.at(-1)!) : []
  const isOfUser = (name: string): boolean =>
    !isPassword(name) && (says(NAMES_A_USER, name) || userNames.includes(name))
  for (const [role, definition] of Object.entries({ signIn, signUp })) {
    if (namesIn(definition).length > 0 && namesIn(definition).every(isOfUser))
      throw sessionError(role, definition!, "has no password in its body's schema")
  }
  const sent = [...namesIn(signIn), ...namesIn(signUp)]
  if (password !== undefined && namesIn(signIn).length > 0 && !spellingIn([...sent, ...userNames], password))
    throw sessionError(
      'signIn',
      signIn,
      `has no "${password}" in its body's schema, which session.password names`,
    )
  return isPassword
}

export function describeSession(
  given: SessionClasses,
  collection: Collection | string,
  declarations: Declarations,
  around: Neighbours & { resourceNamed(noun: string, near: Collection): Resource | undefined },
): SessionDescription {
  const { me, signIn, signUp, signOut, refresh, open = [] } = given
  if (typeof collection === 'string') throw sessionError('me', me, `cannot be served, because ${collection}`)
  const { routes, others } = collection
  const read = routes.find(({ definition }) => definition === me)
  if (!read || read.own || depthOf(collection) > 0)
    throw sessionError('me', me, 'must have a path with no placeholder')
  const changes = others.filter(({ definition }) => ![signOut, signIn, refresh].includes(definition))
  const members = membersOfRecord(read, changes, USER_NOUNS)
  if (typeof members === 'string') throw sessionError('me', me, `gives no user, because ${members}`)
  const users = usersOf(collection, members, around, (noun) => around.resourceNamed(noun, collection))

  const { item } = members[0]!.view!
  const userNames = [...item.names, ...users.fullest.item.names]
  const isPassword = passwordTest(
    { ...given, password: given.password ?? onlySecretOf(signIn, item) },
    userNames,
  )
  const signInNames = leavesIn(bodyOf(signIn)).map((at) => at.at(-1)!)
  const isName = (name: string): boolean =>
    says(NAMES_A_USER, name) || (!isPassword(name) && userNames.includes(name))
  const isUsual = (name: string): boolean =>
    says(NAMES_A_USER, name) || (!isPassword(name) && signInNames.includes(name))
  // Where no field has a usual name, a sign-in may give any of a user's texts.
  const namesUser = userNames.some(isUsual) ? isUsual : () => true

  const classes: SessionDescription['classes'] = new Map()
  for (const sessionRole of SESSION_ROLES) {
    const definition = given[sessionRole]
    if (!definition || classes.has(definition)) continue
    const view = userIn(definition, item, pathAt(declarations.get(definition)?.at))
    const route = { definition, role: 'create' as const, parents: [], own: undefined, view }
    const input = inputOf(definition, item, USER_NOUNS)
    const where = { collection: users.collection, resource: users, rule: 'session' }
    classes.set(definition, { ...route, ...where, input, sessionRole, places: placesOf(definition) })
  }
  const tokens = tokensIn(signIn)
  const givesRefreshToken = tokens.some((at) => says(REFRESH_TOKEN, at.at(-1) ?? ''))
  return {
    users,
    collection,
    members,
    classes,
    cookie: tokens.length === 0 ? 'access' : refresh && !givesRefreshToken ? 'refresh' : undefined,
    isBasic: !signIn.body,
    listsCredentials: signInNames.some(isName) && signInNames.some(isPassword),
    isOpen: (definition) => [signIn, signUp, refresh, ...open].includes(definition),
    isPassword,
    namesOf: (user) =>
      Object.keys(user)
        .filter((name) => namesUser(name) && typeof user[name] === 'string')
        .toSorted()
        .map((name) => `${user[name]}`.toLowerCase()),
    credentialsIn(body) {
      const valuesNamed = (test: (name: string) => boolean): unknown[] =>
        leavesOf(body).flatMap((at) => (at.length > 0 && test(at.at(-1)!) ? (valueAt(body, at) ?? []) : []))
      return { names: valuesNamed(isName), password: valuesNamed(isPassword)[0] }
    },
  }
}
