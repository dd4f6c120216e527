// The four things that hold whatever was recognised, over generated APIs and random calls.
import { expect, test } from 'vitest'
import { lineOf, trial } from '../../../../../e2e/fixtures/backend-trial.ts'
import { diceOf, oddApi } from '../../../../../e2e/fixtures/odd-api.ts'

const RUNS = Number(globalThis.process?.env?.MODEL_RUNS ?? 20)
const STEPS_IN_A_RUN = 20

const LOST = '1: nothing sent is lost without a word'
const RECORDS = '2: no record is destroyed or invented'
const LINKS = '3: a link points at something'
const PASSWORDS = '4: a wrong password never signs in, and no reply shows one'
const PASTED = 'pasting the line of a warning ends it'
const ANSWERS = 'a good call gets a good reply'

const holds = (reply, value) => JSON.stringify(reply ?? null).includes(value)
const sorted = (ids) => JSON.stringify(ids.toSorted((a, b) => a - b))

/** One backend, with what the calls so far have said that it holds. */
function worldOf(seed) {
  const dice = diceOf(seed)
  const api = oddApi(dice)
  const world = {
    ...dice,
    ...api,
    warnings: [],
    broken: [],
    met: [],
    log: [],
    passwords: new Map(),
    serial: 0,
  }
  world.check = (rule, isKept, what) =>
    isKept || world.broken.push({ rule, what, after: world.log.slice(-4) })
  world.fresh = (kind) => `${kind}-${++world.serial}-x`
  world.warned = (...words) => world.warnings.some((text) => words.every((word) => text.includes(word)))
  world.send = async (name, input) => {
    const reply = await world.call[name](input)
    if (!name.startsWith('List')) world.log.push(`${name} ${JSON.stringify(input)}: ${JSON.stringify(reply)}`)
    world.check(PASSWORDS, !holds(reply, 'hush-'), `${name} shows a password`)
    return reply
  }
  world.ask = async (name, input) => {
    const reply = await world.send(name, input)
    if (typeof reply === 'number') throw new Error(`${name} ${JSON.stringify(input)} got ${reply}`)
    return reply
  }
  world.ids = async (name, id) =>
    (await world.ask(name, id === undefined ? undefined : { params: { id } })).map(
      (item) => item[api.fields.id],
    )
  return world
}

function checkKept(world, name, field, isKept) {
  world.met.push(isKept ? 'a value is read back' : 'a value is not read back')
  world.check(LOST, isKept || world.warned(name, field), `${name} lost ${field}`)
}

function someLink({ traits, fields, shared, pick }) {
  const target = pick(shared)
  return { list: [target[fields.id]], object: target }[traits.link] ?? target[fields.id]
}

async function writeParent(world, name, params) {
  const { fields, traits } = world
  const [text, extra, link] = [world.fresh('text'), world.fresh('extra'), someLink(world)]
  const [hasExtra, hasLink] = [world.chance(0.3), world.chance(0.6)]
  const body = {
    ...world.withText(text),
    ...(hasExtra && { [fields.extra]: extra }),
    ...(hasLink && { [fields.link]: link }),
  }
  const id = (await world.ask(name, { params, body }))[fields.id]
  const read = await world.send('GetParent', { params: { id } })
  const storedNothing = read === 404 && !params && !hasLink && ['renamed', 'nested'].includes(traits.text)
  if (storedNothing) world.met.push('nothing of a create lands')
  else world.check(RECORDS, read !== 404, `${name} gave an item that is not there`)
  const outer = Object.keys(body)[0]
  checkKept(world, name, world.warned(name, outer) ? outer : fields.sentText, holds(read, text))
  if (hasExtra) checkKept(world, name, fields.extra, holds(read, extra))
  if (hasLink) checkKept(world, name, fields.link, holds(read[fields.link], JSON.stringify(link)))
  else if (!params && !storedNothing && ['nullable', 'object'].includes(traits.link)) {
    world.met.push('a link that may be null is not sent')
    world.check(LINKS, read[fields.link] === null, `${fields.link} was not sent, and is not null`)
  }
  return storedNothing ? [] : [id]
}

async function addUser(world, name) {
  const [email, password] = [`${world.fresh('user')}@example.com`, world.fresh('hush')]
  await world.ask(name, { body: { [world.fields.email]: email, [world.fields.password]: password } })
  world.passwords.set(email, password)
  const user = (await world.ask('ListUsers')).find((one) => one[world.fields.email] === email)
  checkKept(world, name, world.fields.email, Boolean(user))
  if (user) world.known.ListUsers.push(user[world.fields.id])
}

const signIn = (world, email, password) =>
  world.send('SignIn', { body: { [world.fields.email]: email, [world.fields.password]: password } })

function forget(world, list, id) {
  world.known[list] = world.known[list].filter((one) => one !== id)
}

async function ownedBy(world, id) {
  if (!world.owned.has(id)) world.owned.set(id, await world.ids('ListOwned', id))
  return world.owned.get(id)
}

/** Each makes some calls about the parent `id`, and notes which records they said would come or go. */
const STEPS = {
  async create(world) {
    world.known.ListParents.push(...(await writeParent(world, 'AddParent')))
  },
  patch: (world, id) => writeParent(world, 'EditParent', { id }),
  async deleteParent(world, id) {
    if (world.known.ListParents.length < 3) return
    if ((await world.ids('ListAttached', id)).length > 0) world.met.push('a parent of shared children goes')
    await world.ask('DropParent', { params: { id } })
    forget(world, 'ListParents', id)
    world.owned.delete(id)
  },
  async deleteAll(world) {
    await world.ask('DropParents')
    world.check(LOST, world.warned('DropParents'), 'DropParents did nothing')
  },
  async act(world, id) {
    const [field, reason] = [world.spell('poke reason'), world.fresh('reason')]
    await world.ask('Poke', { params: { id }, body: { [field]: reason } })
    checkKept(world, 'Poke', field, holds(await world.ask('GetParent', { params: { id } }), reason))
  },
  async writeWithoutState(world) {
    await world.ask('Track', { body: { [world.spell('event name')]: world.fresh('event') } })
    world.check(LOST, world.warned('Track'), 'Track has no state')
  },
  async filter(world) {
    const key = world.pick([world.fields.text, world.spell('flavour')])
    const found = await world.ask('ListParents', { query: { [key]: world.fresh('nothing') } })
    world.met.push(found.length > 0 ? 'a query key has no effect' : 'a query key filters')
    world.check(LOST, found.length === 0 || world.warned('ListParents', key), `${key} did not filter`)
  },
  async createShared(world) {
    const name = world.fresh('name')
    const made = await world.ask('AddShared', { body: { [world.fields.name]: name } })
    checkKept(world, 'AddShared', world.fields.name, holds(await world.ask('ListShared'), name))
    world.known.ListShared.push(made[world.fields.id])
  },
  async deleteShared(world) {
    if (world.shared.length < 3) return
    const id = world.pick(world.known.ListShared)
    if (world.parents.some((parent) => targetsOf(world, parent).includes(id)))
      world.met.push(`the target of a link goes: ${world.traits.link}`)
    await world.ask('DropShared', { params: { id } })
    forget(world, 'ListShared', id)
  },
  async attach(world, id) {
    const childId = world.pick(world.known.ListShared)
    if ((await world.ids('ListAttached', id)).includes(childId)) return
    await world.ask('Attach', { params: { id }, body: { [world.fields.sharedId]: childId } })
    world.met.push('a shared child is attached')
    world.check(LOST, (await world.ids('ListAttached', id)).includes(childId), 'Attach did nothing')
  },
  async detach(world, id) {
    const childId = world.pick(await world.ids('ListAttached', id))
    if (childId === undefined) return
    await world.ask('Detach', { params: { id, childId } })
    world.met.push('a shared child is detached')
    const isGone = !(await world.ids('ListAttached', id)).includes(childId)
    world.check(LOST, isGone, 'Detach did nothing')
  },
  async createOwned(world, id) {
    const [owned, field, remark] = [await ownedBy(world, id), world.spell('remark'), world.fresh('remark')]
    owned.push((await world.ask('AddOwned', { params: { id }, body: { [field]: remark } }))[world.fields.id])
    checkKept(world, 'AddOwned', field, holds(await world.ask('ListOwned', { params: { id } }), remark))
  },
  async deleteOwned(world, id) {
    const childId = (await ownedBy(world, id)).shift()
    if (childId === undefined) return
    await world.ask('DropOwned', { params: { id, childId } })
    world.met.push('an own child goes')
  },
  signUp: (world) => addUser(world, 'SignUp'),
  createUser: (world) => addUser(world, 'AddUser'),
  async changePassword(world) {
    const [old, password] = [world.passwords.get(FIRST_USER), world.fresh('hush')]
    await world.ask('EditMe', { body: { [world.fields.password]: password } })
    world.passwords.set(FIRST_USER, password)
    world.check(PASSWORDS, (await signIn(world, FIRST_USER, old)) === 401, 'the old password signs in')
  },
}
const FIRST_USER = 'ada@example.com'

function targetsOf({ fields }, parent) {
  return [parent[fields.link] ?? []].flat().map((target) => target[fields.id] ?? target)
}

function checkRecords(world, list, expected, found) {
  world.check(
    RECORDS,
    sorted(found) === sorted(expected),
    `${list} has ${sorted(found)}, not ${sorted(expected)}`,
  )
}

/** Compares the lists with what the calls have said, and goes on from what they hold. */
async function look(world) {
  const lists = {}
  for (const list of ['ListParents', 'ListShared', 'ListUsers']) {
    lists[list] = await world.ask(list)
    const found = lists[list].map((item) => item[world.fields.id])
    checkRecords(world, list, world.known[list] ?? found, found)
    world.known[list] = found
  }
  Object.assign(world, { parents: lists.ListParents, shared: lists.ListShared })
  const dangling = world.parents
    .flatMap((parent) => targetsOf(world, parent))
    .filter((id) => !world.known.ListShared.includes(id))
  const isExcused = world.traits.link === 'required' && world.warned('links', world.fields.link)
  world.check(LINKS, dangling.length === 0 || isExcused, `${world.fields.link} points at ${dangling}`)
}

async function lookLast(world) {
  for (const [id, owned] of world.owned)
    checkRecords(world, 'ListOwned', owned, await world.ids('ListOwned', id))
  for (const [email, password] of world.passwords) {
    world.check(PASSWORDS, (await signIn(world, email, 'wrong')) === 401, 'a wrong password signs in')
    world.check(PASSWORDS, (await signIn(world, email, password)) !== 401, 'the right password is refused')
  }
}

async function run(seed, lines = []) {
  const world = Object.assign(worldOf(seed), { known: {}, owned: new Map() })
  const { fields, classes } = world
  try {
    Object.assign(world, trial(classes, { session: world.session, seed }))
    world.passwords.set(FIRST_USER, 'hush-first')
    world.handlers.configure(classes.Me, {
      start: [{ [fields.email]: FIRST_USER, [fields.password]: 'hush-first' }],
    })
    lines.forEach(world.paste)
    world.account.token = (await signIn(world, FIRST_USER, 'hush-first'))[world.spell('access token')]
    await look(world)
    for (let step = 0; step < STEPS_IN_A_RUN && world.parents.length > 0; step++) {
      const name = world.pick([...Object.keys(STEPS), 'create', 'deleteShared', 'detach'])
      world.met.push(name)
      await STEPS[name](world, world.pick(world.known.ListParents))
      await look(world)
    }
    await lookLast(world)
  } catch (error) {
    world.check(ANSWERS, false, error.message)
  }
  return world
}

/** A warning comes once, so only a second backend can show that its line ends it. */
async function checkLines(world, seed) {
  const lines = world.warnings.map(lineOf)
  world.check(PASTED, lines.every(Boolean), `no line in: ${world.warnings[lines.indexOf(undefined)]}`)
  world.check(PASTED, new Set(world.warnings).size === lines.length, 'a warning came twice')
  if (lines.length === 0) return
  const again = await run(seed, lines.filter(Boolean))
  const repeated = again.warnings.find((text) => lines.includes(lineOf(text)))
  world.met.push('lines are pasted')
  world.check(PASTED, !repeated, `it came again: ${repeated}`)
  world.check(PASTED, again.log.length > 0, `a line was refused: ${again.broken[0]?.what}`)
}

const SITUATIONS = [
  ...Object.keys(STEPS),
  'camel',
  'snake',
  'pascal',
  'loose',
  'closed',
  'plain',
  'in another case',
  'renamed',
  'nested',
  'password',
  'pwd',
  'pass',
  'pass phrase',
  'secret',
  'pin code',
  'kennwort',
  ...['nullable', 'required', 'list', 'object'].map((kind) => `the target of a link goes: ${kind}`),
  'a value is read back',
  'a value is not read back',
  'a query key filters',
  'a query key has no effect',
  'a link that may be null is not sent',
  'a parent of shared children goes',
  'a shared child is attached',
  'a shared child is detached',
  'an own child goes',
  'nothing of a create lands',
  'lines are pasted',
]

test('the four rules hold for generated APIs', { timeout: RUNS * 15_000 }, async () => {
  const [counts, broken] = [{}, {}]
  for (let seed = 1; seed <= RUNS; seed++) {
    const world = await run(seed)
    await checkLines(world, seed)
    for (const met of [...world.met, ...Object.values(world.traits)]) counts[met] = (counts[met] ?? 0) + 1
    for (const rule of new Set(world.broken.map((one) => one.rule))) {
      const first = world.broken.find((one) => one.rule === rule)
      broken[rule] ??= { seeds: [], what: first.what, after: first.after, traits: world.traits }
      broken[rule].seeds.push(seed)
    }
  }
  expect(broken).toEqual({})
  expect(SITUATIONS.filter((situation) => !counts[situation])).toEqual([])
})
