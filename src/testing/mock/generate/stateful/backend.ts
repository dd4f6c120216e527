// The backend as mocks and tests meet it: it reads a call, gives it to the session or a role, and has the controls.
import { HttpHandler } from 'msw'
import type { RequestClass } from '../../../../core/request/contract.ts'
import { identityOf } from '../../../../core/request/identity.ts'
import { isPlain } from '../../../../core/values/kinds.ts'
import type { Values } from '../../../../core/values/kinds.ts'
import { cookiesBeside } from '../../cookies.ts'
import type { Endpoint } from '../../endpoint.ts'
import type { Matched } from '../../route.ts'
import { itemShapes } from './app-keys.ts'
import { configured } from './configure.ts'
import type { GivenRules } from './configure.ts'
import { Description } from './describe/describe.ts'
import type { Described, Resource } from './describe/description.ts'
import { explain, resourcesOf, statelessOf } from './describe/explain.ts'
import { depthOf } from './describe/routes.ts'
import { checkSession } from './describe/session.ts'
import { bodiesOf, typedQuery, withoutCredentials } from './read-call.ts'
import { callOf } from './roles/call.ts'
import type { Services, Visit } from './roles/call.ts'
import { perform } from './roles/perform.ts'
import { badBody, Refusal, refusalOf } from './roles/refusal.ts'
import { Session } from './roles/session.ts'
import { Data } from './store/data.ts'
import { fillList, keepFilesOfStart, seedAll, seedBelow } from './store/first-items.ts'
import { StateStorage } from './store/storage.ts'
import type { Table } from './store/table.ts'
import { Twins } from './store/twins.ts'
import type { Backend, SessionClasses } from './types.ts'
import { Warnings } from './warnings.ts'

export interface BackendOptions {
  seed: number
  session?: SessionClasses | undefined
  persist?: string | undefined
  /** The seed of a class's reply without state. A path with one record starts with that reply. */
  seedOf(definition: RequestClass, params: Record<string, string>): string
  /** Whether a mock written by hand answers all calls of a class, or some, or may without the backend knowing. */
  byHand(definition: RequestClass): 'all' | 'some' | 'maybe' | 'no'
}

/** A generated reply for a body that has passed its schema. */
type Generate = (body: unknown) => Promise<unknown>

/**
 * A plain MSW handler may ask before any typed mock has seen the request. MSW shows its cookie jar only to a
 * handler, and calls the predicate before `parse` first waits.
 */
function noteCookies(request: Request): void {
  if (cookiesBeside.has(request)) return
  const reader = new HttpHandler(
    request.method,
    ({ cookies }) => !cookiesBeside.set(request, cookies),
    () => {},
  )
  void reader.parse({ request })
}

export function backend(classes: readonly RequestClass[], options: BackendOptions) {
  if (options.session) checkSession(options.session, classes)
  function seedOfRecord(resource: Resource, parents: string[]): string {
    const [read] = data.description.classesOf(resource).filter(({ role }) => role === 'read')
    return options.seedOf(
      read!.definition,
      Object.fromEntries(read!.parents.map((name, at) => [name, parents[at]!])),
    )
  }
  const data: Data = new Data(new Description(classes, new Map(), options.session), options.seed, (...list) =>
    fillList(data, ...list, seedOfRecord),
  )
  const session = options.session && new Session(data)
  const storage = options.persist === undefined ? undefined : new StateStorage(options.persist, data, session)
  /** For each list that a test holds, the way to fill it again. */
  const held = new Map<Values[], () => unknown>()
  const twins = new Map<Table, Twins>()
  /** Until the first call the app may still be declaring, so stored state is neither replaced nor given up. */
  let hasAnswered = false

  function isServedByHand({ resource }: Table): 'yes' | 'maybe' | 'no' {
    const readers = data.description
      .classesOf(resource)
      .filter(({ role }) => role === 'read' || role === 'list' || role === 'create')
    const answers = readers.map(({ definition }) => options.byHand(definition))
    return answers.includes('all') ? 'yes' : answers.some((one) => one !== 'no') ? 'maybe' : 'no'
  }
  const services: Services = {
    data,
    warn: new Warnings(data),
    isServedByHand,
    storedBytes: (file) => storage?.bytesOf(file),
  }

  /** `undefined` where an app has the wire's keys, and a test gets the records themselves. */
  function twinsOf(table: Table): Twins | undefined {
    const shapes = () => itemShapes(data.description, table.resource)
    if (!twins.has(table) && shapes().length > 0) twins.set(table, new Twins(table, shapes))
    return twins.get(table)
  }

  function takeChanges(): void {
    for (const one of [...twins.values(), ...data.allNested]) one.takeChanges()
  }

  function refillHeld(): void {
    for (const fill of held.values()) fill()
    for (const one of twins.values()) one.showChanges()
  }

  /** Takes in what other tabs and the test have changed, and afterwards shows them what `work` has. */
  function inStep<T>(work: () => T): T {
    takeChanges()
    session?.takePasswords()
    if (storage?.load(hasAnswered)) refillHeld()
    try {
      return work()
    } finally {
      for (const one of [...data.allNested, ...twins.values()]) one.showChanges()
      storage?.save()
    }
  }

  function listOf(described: Described, params: Record<string, unknown>): Values[] {
    const parents = described.parents.map((name) => `${params[name]}`)
    const nesting = data.description.nestingOf(described)
    const [table, nested] = [data.tableOf(described.resource), nesting && data.nestedOf(nesting)]
    const above = parents.slice(0, depthOf(described.resource.collection))
    if (nested) seedBelow(data, nested, parents)
    else seedAll(data, table, above, true)
    return nested ? nested.hold(parents) : table.list(above)
  }

  function items(definition: RequestClass, params: Record<string, unknown> = {}): Values[] {
    const described = data.description.stateOf(definition)
    const owner = `items: ${identityOf(definition)}`
    if (typeof described === 'string') throw new TypeError(`${owner} has no state, because ${described}`)
    const missing = described.parents.find((name) => params[name] === undefined)
    if (missing) throw new TypeError(`${owner} has a list for each parent, so pass { ${missing} }`)
    if (described.parents.length < depthOf(described.resource.collection))
      throw new TypeError(
        `${owner} names no parent, so ask with a class of ${described.resource.collection.path}`,
      )
    function fill(): Values[] {
      const now = data.description.stateOf(definition)
      return typeof now === 'string' ? [] : listOf(now, params)
    }
    const records = inStep(fill)
    held.set(records, fill)
    return twinsOf(data.tableOf(described.resource))?.ofList(records) ?? records
  }

  function configure(definition: RequestClass, given: GivenRules): void {
    const { description, resource, rules } = configured(() => data.description, definition, given)
    takeChanges()
    if (description !== data.description) data.description = description
    const table = resource && data.tableOf(resource)
    if (table) table.rules = { ...table.rules, ...rules }
    if (table && rules?.start !== undefined) {
      keepFilesOfStart(data, table)
      // At a page's start, what an earlier page has stored stays.
      if (hasAnswered || !storage?.restored.has(table.key)) {
        table.store.clear()
        table.passwords.clear()
      }
    }
    if (held.size > 0) refillHeld()
    if (held.size > 0 || hasAnswered) storage?.save()
  }

  const controls: Backend<RequestClass, any> = {
    get resources() {
      return resourcesOf(data.description)
    },
    get stateless() {
      return statelessOf(data.description)
    },
    explain: () => explain(data.description, (definition) => options.byHand(definition) === 'all'),
    items: items as never,
    configure: configure as never,
    userOf(request): any {
      if (!session) throw new TypeError('userOf: mockFromSchemas was given no session')
      noteCookies(request)
      const user = inStep(() => session.userOf(request))
      return user && (twinsOf(data.users!)?.of(user) ?? user)
    },
    reset() {
      data.clear()
      data.files.forgetUploads()
      session?.signOutAll()
      storage?.forget()
      refillHeld()
    },
  }

  function act(endpoint: Endpoint, visit: Visit): unknown {
    const { definition } = endpoint
    const described = data.description.stateOf(definition)
    if (typeof described === 'string') return visit.generated()
    const call = callOf(services, described, visit)
    if (data.description.session?.classes.has(definition)) return session!.perform(call, endpoint)
    const answer = perform(call)
    return described.isCaller && described.role !== 'download'
      ? session!.withOwnToken(definition, answer, visit.request)
      : answer
  }

  /** A generated reply repeats the fields of the body, but never a password. */
  function echoOf(body: unknown): unknown {
    const isPassword = data.description.session?.isPassword
    return isPassword && isPlain(body)
      ? Object.fromEntries(Object.entries(body).filter(([name]) => !isPassword(name)))
      : body
  }

  /** What a mock returns for a call. */
  async function answer(
    endpoint: Endpoint,
    request: Request,
    matched: Matched,
    generate: Generate,
  ): Promise<unknown> {
    const { definition } = endpoint
    const state = data.description.stateOf(definition)
    if (typeof state === 'string') services.warn.ofStateless(definition, state)
    const bodies = await bodiesOf(endpoint, request, typeof state !== 'string').catch((cause: unknown) => ({
      cause,
    }))
    const query = await typedQuery(endpoint, matched, data.description.declared(definition))
    hasAnswered = true

    function work(): unknown {
      const described = data.description.session
      const isSignOut = described?.classes.get(definition)?.sessionRole === 'signOut'
      const user = session?.userOf(request, isSignOut && 'body' in bodies ? (bodies.body ?? {}) : undefined)
      if (described && !user && !described.isOpen(definition)) throw new Refusal(401, 'Nobody is signed in')
      if ('cause' in bodies) return badBody(endpoint, bodies.cause)
      const search = withoutCredentials(matched.query, (value) => !!session?.userWith(value))
      const generated = (fields?: Values) => generate(fields ?? echoOf(bodies.parsed))
      return act(endpoint, { ...bodies, request, params: matched.params, search, query, user, generated })
    }
    try {
      return await (storage ? storage.inTurn(() => inStep(work)) : inStep(work))
    } catch (error) {
      if (error instanceof Refusal) return refusalOf(endpoint, error)
      throw error
    }
  }

  return { controls, answer }
}
