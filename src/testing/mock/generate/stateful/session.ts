// Who is signed in: signing in, up and out, and finding the caller of a request.
import { codecOf } from '../../../../core/formats/json.ts'
import type { RequestClass } from '../../../../core/request/contract.ts'
import type { Values } from '../../../../core/values/kinds.ts'
import { cookiesOf } from '../../cookies.ts'
import type { Endpoint } from '../../endpoint.ts'
import { reply } from '../../respond.ts'
import { invent } from '../invent.ts'
import { valueAt, withValue } from '../overlay.ts'
import type { Data } from './data.ts'
import { replyOf } from './recognise.ts'
import type { Member } from './recognise.ts'
import { declaredAmong, Refusal } from './refusal.ts'
import { create, replyWith } from './roles.ts'
import type { Visit } from './roles.ts'
import { fieldsNamed, NAMES_A_USER, readSession, tokensIn } from './session-classes.ts'
import { plainName } from '../names.ts'
import { contentOf } from '../../../shapes/shape.ts'
import type { Table } from './table.ts'
import { claimsOf, LIFETIME_SECONDS, newToken } from './tokens.ts'
import type { SessionClasses } from './types.ts'

const COOKIE = 'mock_session'

function cookie(value: string, { url }: Request): Record<string, string> {
  const reach = url.startsWith('https:') ? '; SameSite=None; Secure' : ''
  return { 'set-cookie': `${COOKIE}=${value}; Path=/; HttpOnly${reach}${value ? '' : '; Max-Age=0'}` }
}

const namesOf = (user: Values): string[] =>
  Object.keys(user)
    .filter((name) => NAMES_A_USER.test(plainName(name)) && typeof user[name] === 'string')
    .toSorted()
    .map((name) => `${user[name]}`.toLowerCase())

export class Session {
  /** For each token: its user's id, or `null` once it has been signed out. */
  tokens = new Map<string, string | null>()
  readonly #classes: SessionClasses
  readonly #read: ReturnType<typeof readSession>
  readonly #data: Data
  readonly #users: Table

  constructor(classes: SessionClasses, group: readonly RequestClass[], data: Data) {
    this.#classes = classes
    this.#read = readSession(classes, group, data.placing)
    this.#data = data
    this.#users = data.users = data.tableOf(this.#read.users)
    if (this.#read.users.main !== this.#read.view) this.#users.fullViews.push(this.#read.view)
    data.onRename = (old, id) => {
      for (const [token, owner] of this.tokens) if (owner === old) this.tokens.set(token, id)
      const { passwords } = this.#users
      if (old !== id && passwords.has(old)) passwords.set(id, passwords.get(old)!).delete(old)
    }
  }

  /** Its own classes, by the role that each has. */
  get roles(): [role: string, definition: RequestClass][] {
    const { signIn, signUp, signOut } = this.#classes
    return Object.entries({ signIn, signUp, signOut }).flatMap(([role, definition]) =>
      definition ? [[role, definition]] : [],
    )
  }

  isOpen(definition: RequestClass): boolean {
    const { signIn, signUp, open = [] } = this.#classes
    return [signIn, signUp, ...open].includes(definition)
  }

  /** A token from another process counts too, as that of Playwright's `storageState` must, if its user is here. */
  #userWith(token: string): Values | undefined {
    const claims = this.tokens.has(token) ? undefined : claimsOf(token)
    const id = this.tokens.get(token) ?? claims?.sub
    const user = id === undefined ? undefined : this.#users.store.find(this.#users.all(), id)
    return user && (!claims || namesOf(user).includes(claims.name)) ? user : undefined
  }

  #tokenOf(request: Request): string | undefined {
    const inHeaders = [...request.headers].flatMap(([name, value]) =>
      name === 'cookie' ? [] : value.split(' ').at(-1)!,
    )
    const all = [
      ...inHeaders,
      ...Object.values(cookiesOf(request)),
      ...new URL(request.url).searchParams.values(),
    ]
    return all.find((token) => this.#userWith(token))
  }

  userOf(request: Request): Values | undefined {
    const token = this.#tokenOf(request)
    return token === undefined ? undefined : this.#userWith(token)
  }

  /** A test or a mock sets a password by putting it on the user. It is moved to where no reply can show it. */
  takePasswords(): void {
    const { store, passwords } = this.#users
    for (const { records } of store.lists)
      for (const user of records.filter(({ password }) => typeof password === 'string')) {
        passwords.set(store.idOf(user), `${user.password}`)
        // The old record may be a test's own fixture.
        store.replace(records, user, withValue(user, ['password'], undefined))
      }
  }

  signOutAll(): void {
    for (const token of this.tokens.keys()) this.tokens.set(token, null)
  }

  #issue(user: Values, format?: string): string {
    const id = this.#users.store.idOf(user)
    const seed = this.tokens.size
    const token =
      format === 'uuid'
        ? `${invent({ type: 'string', format }, { seed, attempt: 0, refused: new Set(['']) })}`
        : newToken(id, namesOf(user)[0] ?? '')
    this.tokens.set(token, id)
    return token
  }

  /** Some APIs repeat the token in each reply that has the user. */
  async withOwnToken(definition: RequestClass, answer: unknown, request: Request): Promise<unknown> {
    const { path } = contentOf(definition.response)
    const token = this.#tokenOf(request)
    const places = token ? tokensIn(definition, false) : []
    return places.reduce((whole, at) => withValue(whole, [...path, ...at], token), await answer)
  }

  /** The reply that signs a user in: with a token where it has a field for one, and otherwise with a cookie. */
  async #welcome(member: Member, user: Values, visit: Visit, status?: number): Promise<unknown> {
    const { definition } = member
    const shape = replyOf(member)
    const places = tokensIn(definition)
    const usesCookie = places.length === 0 && tokensIn(this.#classes.signIn).length === 0
    const headers = usesCookie ? cookie(this.#issue(user), visit.request) : {}
    const truths = [
      ...places.map((at) => [at, this.#issue(user, shape.at(at).keyword('format'))] as const),
      ...fieldsNamed(shape, /^tokentype$/)
        .filter((at) => shape.at(at).facts.every((fact) => !fact.enum && !fact.const))
        .map((at) => [at, 'bearer'] as const),
      ...fieldsNamed(shape, /^expiresin$/)
        .filter((at) => shape.at(at).mayBe('integer', 'number'))
        .map((at) => [at, LIFETIME_SECONDS] as const),
    ]
    const { path } = contentOf(definition.response)
    const body = truths.reduce(
      (whole, [at, value]) => withValue(whole, [...path, ...at], value),
      await replyWith(this.#users, member, user, visit),
    )
    return reply(codecOf(definition.response)?.variants ? undefined : status, body, { headers })
  }

  #signIn(endpoint: Endpoint, visit: Visit): unknown {
    const { names, password, signIn } = this.#read
    const given = names.flatMap((at) => valueAt(visit.body, at) ?? []).map((name) => `${name}`.toLowerCase())
    const { passwords, store } = this.#users
    // A generated user has no password, and takes any.
    const knows = (user: Values): boolean =>
      [undefined, valueAt(visit.body, password)].includes(passwords.get(store.idOf(user)))
    const user = this.#users
      .all()
      .find((one) => namesOf(one).some((name) => given.includes(name)) && knows(one))
    if (!user)
      throw new Refusal(declaredAmong(endpoint, 401, 400, 403) ?? 401, 'The name or the password is wrong')
    return this.#welcome(signIn, user, visit)
  }

  /** What a mock returns, if the class is one of the session's own. */
  perform(endpoint: Endpoint, visit: Visit): { answer: unknown } | undefined {
    const { definition } = endpoint
    const { users: home, signUp } = this.#read
    if (definition === this.#classes.signIn) return { answer: this.#signIn(endpoint, visit) }
    if (definition === signUp?.definition) {
      const place = { family: home.family, home, members: [signUp], member: signUp, reasons: new Map() }
      return { answer: this.#welcome(signUp, create(this.#data, place, visit), visit, 201) }
    }
    if (definition !== this.#classes.signOut) return undefined
    const token = this.#tokenOf(visit.request)
    if (token) this.tokens.set(token, null)
    const headers = COOKIE in cookiesOf(visit.request) ? cookie('', visit.request) : {}
    return { answer: visit.generated().then((body) => reply(undefined, body, { headers })) }
  }
}
