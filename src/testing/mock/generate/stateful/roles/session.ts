// Who is signed in: signing in, up and out, refreshing, and finding the caller of a request.
import type { RequestClass } from '../../../../../core/request/contract.ts'
import type { Values } from '../../../../../core/values/kinds.ts'
import { contentOf } from '../../../../shapes/shape.ts'
import { cookiesOf } from '../../../cookies.ts'
import type { Endpoint } from '../../../endpoint.ts'
import { reply } from '../../../respond.ts'
import { createdStatus } from '../../../statuses.ts'
import { invent } from '../../invent.ts'
import { withValue } from '../../overlay.ts'
import type { Path } from '../../overlay.ts'
import { sessionError, tokensIn, tokensSent } from '../describe/session.ts'
import type { SessionClass, SessionDescription } from '../describe/session.ts'
import type { Data } from '../store/data.ts'
import type { Table } from '../store/table.ts'
import type { Call } from './call.ts'
import { createAll } from './perform.ts'
import { declaredAmong, Refusal } from './refusal.ts'
import { replyWith } from './reply.ts'
import { bodyOf } from './sent.ts'
import { basicCredentials, claimsOf, LIFETIME_SECONDS, newToken, randomId } from './tokens.ts'
import { NO_PASSWORD } from './write.ts'

const COOKIES = { access: 'mock_session', refresh: 'mock_refresh' }

type Credentials = { names: unknown[]; password: unknown }

function cookie(name: string, value: string, { url }: Request): [string, string] {
  const reach = url.startsWith('https:') ? '; SameSite=None; Secure' : ''
  return ['set-cookie', `${name}=${value}; Path=/; HttpOnly${reach}${value ? '' : '; Max-Age=0'}`]
}

export class Session {
  /** For each token: its user's id, or `null` once it has been signed out. A sign-in that has ended is here as `null` too. */
  tokens = new Map<string, string | null>()
  /** For each token that is no JWT, the sign-in that it is from. */
  signIns = new Map<string, string>()
  readonly #data: Data

  constructor(data: Data) {
    this.#data = data
    data.onUserChange = (old, id) => {
      for (const [token, owner] of this.tokens) if (owner === old) this.tokens.set(token, id ?? null)
    }
  }

  get #described(): SessionDescription {
    return this.#data.description.session!
  }

  get #users(): Table {
    return this.#data.users!
  }

  #signInOf(token: string): string {
    const claims = claimsOf(token)
    return this.signIns.get(token) ?? claims?.sid ?? (claims ? `${claims.sub} at ${claims.iat}` : token)
  }

  /** A token from another process counts too, as that of Playwright's `storageState` must, if its user is here. */
  userWith(token: string): Values | undefined {
    const claims = this.tokens.has(token) ? undefined : claimsOf(token)
    const id = this.tokens.get(token) ?? claims?.sub
    if (id === undefined || this.tokens.get(this.#signInOf(token)) === null) return undefined
    const user = this.#users.store.find(this.#users.all(), id)
    return user && (!claims?.name || this.#described.namesOf(user).includes(claims.name)) ? user : undefined
  }

  /** The token that a request carries. A refresh and a sign-out may have it in the body, and then only that counts. */
  #tokenOf(request: Request, own?: { body: unknown }): string | undefined {
    const inHeaders = [...request.headers].flatMap(([name, value]) =>
      name === 'cookie' ? [] : value.split(' ').at(-1)!,
    )
    const cookies = Object.entries(cookiesOf(request)).flatMap(([name, value]) =>
      own || name !== COOKIES.refresh ? value : [],
    )
    const inBody = own ? tokensSent(own.body) : []
    const all =
      inBody.length > 0 ? inBody : [...inHeaders, ...cookies, ...new URL(request.url).searchParams.values()]
    return all.find((token) => this.userWith(token))
  }

  #usersNamed({ names }: Credentials): Values[] {
    const given = names.map((name) => `${name}`.toLowerCase())
    return this.#users
      .all()
      .filter((user) => this.#described.namesOf(user).some((name) => given.includes(name)))
  }

  /** A generated user has no password, and takes any. */
  #userKnowing(credentials: Credentials): Values | undefined {
    const { passwords, store } = this.#users
    const given =
      credentials.password == null || credentials.password === NO_PASSWORD
        ? undefined
        : `${credentials.password}`
    return this.#usersNamed(credentials).find((user) =>
      [undefined, given].includes(passwords.get(store.idOf(user))),
    )
  }

  /** `body` is given for a sign-out, which may name its token there. */
  userOf(request: Request, body?: unknown): Values | undefined {
    const token =
      this.#tokenOf(request) ?? (body === undefined ? undefined : this.#tokenOf(request, { body }))
    if (token !== undefined) return this.userWith(token)
    const credentials = this.#described.isBasic ? basicCredentials(request) : undefined
    return credentials && this.#userKnowing(credentials)
  }

  /** A test or a mock sets a password by putting it on the user. It is moved to where no reply can show it. */
  takePasswords(): void {
    const users = this.#users
    for (const user of users.store.lists.flatMap(({ records }) => records)) {
      const [record, password] = users.withoutPassword(user)
      if (password === undefined) continue
      users.passwords.set(users.store.idOf(user), password)
      users.store.replace(user, record)
    }
  }

  signOutAll(): void {
    for (const token of this.tokens.keys()) this.tokens.set(token, null)
  }

  #issue(user: Values, signIn: string, format?: string): string {
    const id = this.#users.store.idOf(user)
    const token =
      format === 'uuid'
        ? `${invent({ type: 'string', format }, { seed: this.tokens.size, attempt: 0, refused: new Set(['']) })}`
        : newToken(id, this.#described.namesOf(user)[0] ?? '', signIn)
    if (format === 'uuid') this.signIns.set(token, signIn)
    this.tokens.set(token, id)
    return token
  }

  /** Some APIs repeat the token in each reply that has the user. */
  async withOwnToken(definition: RequestClass, answer: unknown, request: Request): Promise<unknown> {
    const { path } = contentOf(definition.response)
    const token = this.#tokenOf(request)
    const places = token ? tokensIn(definition, true) : []
    return places.reduce((whole, at) => withValue(whole, [...path, ...at], token), await answer)
  }

  /** The reply that signs a user in: with tokens where it has fields for them, and with a cookie where the session needs one. */
  async #welcome(call: Call, user: Values, signIn = randomId(), status?: number): Promise<unknown> {
    const { definition, places } = call.described as SessionClass
    const kind = this.#described.cookie
    const needsCookie =
      kind === 'access' ? places.tokens.length === 0 : kind === 'refresh' && places.tokens.length > 0
    const headers = needsCookie ? [cookie(COOKIES[kind!], this.#issue(user, signIn), call.request)] : []
    const truths: [Path, unknown][] = [
      ...places.tokens.map(({ at, format }): [Path, unknown] => [at, this.#issue(user, signIn, format)]),
      ...places.types.map((at): [Path, unknown] => [at, 'bearer']),
      ...places.lifetimes.map((at): [Path, unknown] => [at, LIFETIME_SECONDS]),
    ]
    const { path } = contentOf(definition.response)
    const body = truths.reduce(
      (whole, [at, value]) => withValue(whole, [...path, ...at], value),
      await replyWith(call, [user]),
    )
    return reply(status, body, { headers })
  }

  #credentialsOf(call: Call): Credentials {
    const { definition } = call.described
    if (call.declared.sent) {
      const { name, password } = Object(bodyOf(call)[0])
      return { names: name == null ? [] : [name], password }
    }
    if (this.#described.isBasic) return basicCredentials(call.request) ?? { names: [], password: undefined }
    const credentials = this.#described.credentialsIn(call.body)
    const lacking =
      credentials.names.length === 0 ? 'email or name' : credentials.password === undefined && 'password'
    if (lacking && !this.#described.listsCredentials) {
      const fix = lacking === 'password' ? 'Name its field in session.password, or say' : 'Say'
      throw sessionError(
        'signIn',
        definition,
        `has no ${lacking} in its body. ${fix} how to read it: sent: (body) => ({ name, password })`,
      )
    }
    return credentials
  }

  #signIn(call: Call, endpoint: Endpoint): unknown {
    const credentials = this.#credentialsOf(call)
    const user = this.#userKnowing(credentials)
    if (user) return this.#welcome(call, user)
    const { passwords, store } = this.#users
    if (this.#usersNamed(credentials).some((one) => passwords.get(store.idOf(one)) === NO_PASSWORD))
      call.warn.ofNoPassword(call.described)
    throw new Refusal(declaredAmong(endpoint, 401, 400, 403) ?? 401, 'The name or the password is wrong')
  }

  #signUp(call: Call): unknown {
    const [user] = createAll(call).records
    return user
      ? this.#welcome(call, user, undefined, createdStatus(call.described.definition))
      : call.generated()
  }

  #refresh(call: Call, endpoint: Endpoint): unknown {
    const token = this.#tokenOf(call.request, { body: bodyOf(call)[0] })
    if (token === undefined) throw new Refusal(declaredAmong(endpoint, 401, 403) ?? 401, 'Sign in again')
    return this.#welcome(call, this.userWith(token)!, this.#signInOf(token))
  }

  #signOut({ request, body, generated }: Call): unknown {
    const ended = [this.#tokenOf(request), this.#tokenOf(request, { body })].flatMap((token) =>
      token ? this.#signInOf(token) : [],
    )
    for (const token of this.tokens.keys())
      if (ended.includes(this.#signInOf(token))) this.tokens.set(token, null)
    for (const signIn of ended) this.tokens.set(signIn, null)
    const headers = Object.values(COOKIES).flatMap((name) =>
      name in cookiesOf(request) ? [cookie(name, '', request)] : [],
    )
    return generated().then((value) => reply(undefined, value, { headers }))
  }

  /** What a mock returns for one of the session's own classes. */
  perform(call: Call, endpoint: Endpoint): unknown {
    const { sessionRole } = call.described as SessionClass
    if (sessionRole === 'signIn') return this.#signIn(call, endpoint)
    if (sessionRole === 'signUp') return this.#signUp(call)
    return sessionRole === 'refresh' ? this.#refresh(call, endpoint) : this.#signOut(call)
  }
}
