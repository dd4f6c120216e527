// Passwords and tokens, through a client that has `auth` and `retry`.
import { basic, bearer } from 'request-group'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { classesOf, expectWarning, trial } from '../../../../../e2e/fixtures/backend-trial.ts'

const User = z.looseObject({ id: z.int(), name: z.string(), email: z.string() })
const Token = z.object({ token: z.string() })
const email = 'ada@example.com'
const Credentials = z.object({ email: z.string(), password: z.string() })
const ada = { email, password: 'hush' }

function withSession(routes, more = () => ({})) {
  const classes = classesOf({ Me: ['GET /me', User], SignIn: ['POST /login', Token, Credentials], ...routes })
  const { Me: me, SignIn: signIn, SignUp: signUp, SignOut: signOut, AddUser, Users } = classes
  const session = { me, signIn, signUp, signOut, open: [AddUser, Users].filter(Boolean), ...more(classes) }
  return { classes, ...trial(classes, { session }) }
}

describe.each(['Password', 'pwd', 'pass', 'mot_de_passe'])('a password in the field %s', (field) => {
  const Body = z.object({ email: z.string(), [field]: z.string() })
  const body = { email, [field]: 'hush' }
  const routes = {
    SignIn: ['POST /login', Token, Body],
    SignUp: ['POST /register', User, Body],
    Users: ['GET /users', z.array(User)],
    AddUser: ['POST /users', User, Body],
  }

  test.each(['SignUp', 'AddUser', 'start'])(
    'from %s is the only one that signs in, and is not shown',
    async (way) => {
      const { call, handlers, classes, account, warnings } = withSession(routes)
      const made =
        way === 'start' ? handlers.configure(classes.Me, { start: [body] }) : await call[way]({ body })
      for (const wrong of ['wrong', '', 'HUSH'])
        expect(await call.SignIn({ body: { email, [field]: wrong } })).toBe(401)
      account.token = (await call.SignIn({ body })).token
      expect(await call.Me()).toMatchObject({ email })
      expect(JSON.stringify([made, await call.Me(), await call.Users()])).not.toContain('hush')
      expect(warnings).toEqual([])
    },
  )
})

test('session.password names the field, where signIn takes several', async () => {
  const Body = z.object({ email: z.string(), realm: z.string(), word: z.string() })
  const { call, handlers, classes } = withSession({ SignIn: ['POST /login', Token, Body] }, () => ({
    password: 'word',
  }))
  handlers.configure(classes.Me, { start: [{ email, word: 'hush' }, { email: 'any@example.com' }] })
  const signIn = (who, word) => call.SignIn({ body: { email: who, realm: 'hush', word } })
  expect(await signIn(email, 'wrong')).toBe(401)
  expect(await signIn(email, 'hush')).toHaveProperty('token')
  expect(await signIn('any@example.com', 'whatever')).toHaveProperty('token')
})

test.each([
  ['user', z.object({ email: z.string() }), { email }, {}],
  ['profile', z.object({ name: z.string() }), { name: 'Ada' }, { email }],
])('a sign-up with fields under %s keeps them, or says so', async (key, schema, inner, outer) => {
  const Body = z.object({
    [key]: schema,
    password: z.string(),
    ...('email' in outer && { email: z.string() }),
  })
  const { call, handlers, classes, warnings, account } = withSession({
    SignUp: ['POST /register', Token, Body],
  })
  const signUp = () => call.SignUp({ body: { [key]: inner, ...outer, password: 'hush' } })
  await signUp()
  if (warnings.length > 0) {
    expectWarning(warnings, classes.SignUp, key)
    handlers.reset()
    handlers.configure(classes.SignUp, { sent: ({ [key]: fields, ...rest }) => ({ ...fields, ...rest }) })
    await signUp()
  }
  expect(await call.SignIn({ body: { email, password: 'wrong' } })).toBe(401)
  account.token = (await call.SignIn({ body: ada })).token
  expect(await call.Me()).toMatchObject({ ...inner, ...outer })
})

test.each([
  ['networks', 'ssid', true],
  ['shares', 'link', false],
])('the password of /%s is a field like any other', async (path, field, hasSession) => {
  const Item = z.object({ id: z.int(), [field]: z.string(), password: z.string() })
  const routes = {
    Users: [`GET /${path}`, z.array(Item)],
    AddUser: [`POST /${path}`, Item, Item.omit({ id: true })],
  }
  const classes = classesOf(routes)
  const backend = hasSession ? withSession(routes) : { classes, ...trial(classes) }
  const items = ['home', 'work'].map((name) => ({ [field]: name, password: `${name}!` }))
  backend.handlers.configure(backend.classes.Users, { start: [items[0]] })
  await backend.call.AddUser({ body: items[1] })
  expect(await backend.call.Users()).toMatchObject(items)
})

describe.each([
  ['accessToken', 'refreshToken', '/refresh'],
  ['access', 'refresh', '/auth/token/renew'],
])('a refresh that gives %s and %s', (access, refresh, path) => {
  const Tokens = z.object({ [access]: z.string(), [refresh]: z.string() })
  const routes = {
    SignIn: ['POST /login', Tokens, Credentials],
    Refresh: [`POST ${path}`, Tokens, Tokens.pick({ [refresh]: true })],
    SignOut: ['POST /logout'],
  }

  async function signedIn(more) {
    const backend = withSession(routes, more)
    backend.handlers.configure(backend.classes.Me, { start: [{ email: 'first@example.com' }, ada] })
    const renew = (tokens) => backend.call.Refresh({ body: { [refresh]: tokens[refresh] } })
    return { ...backend, renew, tokens: await backend.call.SignIn({ body: ada }) }
  }

  test('works, or names session.refresh', async () => {
    const { call, account, renew, tokens, warnings } = await signedIn(({ Refresh }) => ({ open: [Refresh] }))
    account.token = (await renew(tokens))[access]
    const works = (await call.Me()).email === email
    expect(
      works || warnings.some((text) => text.includes('Refresh') && text.includes('session.refresh')),
    ).toBe(true)
  })

  test('as session.refresh, renews a token that has expired', async () => {
    const { call, classes, tokens, warnings } = await signedIn(({ Refresh }) => ({ refresh: Refresh }))
    const body = { [refresh]: tokens[refresh] }
    const auth = bearer('expired', {
      refresh: async (api) => (await api.send(new classes.Refresh({ body })))[access],
    })
    expect([await call.Me(undefined, { auth }), warnings]).toMatchObject([{ email }, []])
  })

  test('refuses a token that it never gave, and every token after a sign-out', async () => {
    const { call, account, renew, tokens } = await signedIn(({ Refresh }) => ({ refresh: Refresh }))
    expect(await renew({ [refresh]: 'made up' })).toBe(401)
    const later = await renew(tokens)
    account.token = later[access]
    await call.SignOut()
    expect([await renew(tokens), await renew(later), await call.Me()]).toEqual([401, 401, 401])
    account.token = tokens[access]
    expect([await call.Me(), await renew(later)]).toEqual([401, 401])
  })

  test('each token has alg none, and an empty signature', async () => {
    const { tokens } = await signedIn()
    const [header, , signature] = tokens[access].split('.')
    expect([JSON.parse(atob(header)).alg, signature]).toEqual(['none', ''])
  })
})

test.each(['GET', 'POST'])('a signIn by %s with no body takes HTTP Basic', async (method) => {
  const { call, handlers, classes, account, warnings } = withSession({ SignIn: [`${method} /login`, Token] })
  handlers.configure(classes.Me, { start: [{ email, password: 'hü:sh' }] })
  const signIn = (password) => call.SignIn(undefined, { auth: basic(email, password) })
  expect([await signIn('hü'), await signIn(''), await call.SignIn()]).toEqual([401, 401, 401])
  account.token = (await signIn('hü:sh')).token
  expect([await call.Me(), warnings]).toMatchObject([{ email }, []])
})

test('sent on signIn gives the name and the password', async () => {
  const Body = z.object({ pair: z.string() })
  const { call, handlers, classes, warnings } = withSession({ SignIn: ['POST /login', Token, Body] })
  handlers.configure(classes.Me, { start: [ada] })
  handlers.configure(classes.SignIn, {
    sent: ({ pair }) => ({ name: pair.split('/')[0], password: pair.split('/')[1] }),
  })
  expect(await call.SignIn({ body: { pair: `${email}/wrong` } })).toBe(401)
  expect(await call.SignIn({ body: { pair: email } })).toBe(401)
  expect(await call.SignIn({ body: { pair: `${email}/hush` } })).toHaveProperty('token')
  expect(warnings).toEqual([])
})
