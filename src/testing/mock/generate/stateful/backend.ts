// The backend as mocks and tests meet it: it reads a call, gives it to the session or a role, and has the controls.
import { HttpHandler } from 'msw'
import { codecOf } from '../../../../core/formats/json.ts'
import type { RequestClass } from '../../../../core/request/contract.ts'
import { identityOf } from '../../../../core/request/identity.ts'
import type { Values } from '../../../../core/values/kinds.ts'
import { cookiesBeside } from '../../cookies.ts'
import type { Endpoint } from '../../endpoint.ts'
import { restoreInput } from '../../restore.ts'
import { Data } from './data.ts'
import { persistence } from './persist.ts'
import { Placing } from './placing.ts'
import type { Placed } from './placing.ts'
import type { Member, Resource } from './recognise.ts'
import { badBody, Refusal, refusalOf } from './refusal.ts'
import { perform } from './roles.ts'
import type { Place, Visit } from './roles.ts'
import { checkRules } from './rules.ts'
import { Session } from './session.ts'
import type { Backend, ResourceReport, Rules, SessionClasses } from './types.ts'

export interface BackendOptions {
  seed: number
  session?: SessionClasses | undefined
  persist?: string | undefined
  /** The seed of a class's reply without state. A path with one record starts with that reply. */
  seedOf(definition: RequestClass, params: Record<string, string>): string
}

/** A generated reply for a body that has passed its schema. */
type Generate = (body: unknown) => Promise<unknown>

function reportOf({ family, home }: Placed, members: Member[]): ResourceReport {
  return {
    path: family.path,
    id: home!.id.join('.'),
    ...(home!.family !== family && { same: home!.family.path }),
    classes: Object.fromEntries(members.map(({ role, definition }) => [role, definition])),
    endpoints: Object.fromEntries(members.map(({ role, definition }) => [role, identityOf(definition)])),
  }
}

/** A path may have several actions, and each has an entry. */
function reportsOf(placed: Placed): ResourceReport[] {
  const { members } = placed
  if (!placed.home) return []
  return members[0]?.role === 'action'
    ? members.map((one) => reportOf(placed, [one]))
    : [reportOf(placed, members)]
}

/** The body as it was sent, and as its schema gives it. Only a form's text is read as the types that it stands for. */
async function bodiesOf(endpoint: Endpoint, request: Request): Promise<{ sent: unknown; parsed: unknown }> {
  const read = await endpoint.readBody(request)
  const parsed = await endpoint.validateBody(read)
  const { schema, fields } = codecOf(endpoint.definition.body) ?? {}
  return { sent: schema && fields ? await restoreInput(schema, read, true) : read, parsed }
}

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
  const placing = new Placing(classes)
  function seedOfRecord({ members: [read] }: Resource, parents: string[]): string {
    return options.seedOf(
      read!.definition,
      Object.fromEntries(read!.parents.map((name, at) => [name, parents[at]!])),
    )
  }
  const data = new Data(placing, options.seed, seedOfRecord)
  const session = options.session && new Session(options.session, classes, data)
  const storage = options.persist === undefined ? undefined : persistence(options.persist, data, session)
  /** For each list that a test holds, the way to fill it again. */
  const held = new Map<Values[], () => unknown>()

  function refillHeld(): void {
    for (const fill of held.values()) fill()
  }

  /** Takes in what other tabs and the test have changed, and afterwards shows them what `work` has. */
  function inStep<T>(work: () => T): T {
    for (const nested of data.allNested) nested.takeChanges()
    session?.takePasswords()
    if (storage?.load()) refillHeld()
    try {
      return work()
    } finally {
      for (const nested of data.allNested) nested.showChanges()
      storage?.save()
    }
  }

  function placeOf(owner: string, definition: RequestClass): Place {
    const place = placing.find(definition)
    if (typeof place !== 'string') return place
    throw new TypeError(`${owner}: ${identityOf(definition)} has no state, because ${place}`)
  }

  function listOf(place: Place, parents: string[]): Values[] {
    const [table, nested] = [data.tableOf(place.home), data.nestedOf(place)]
    if (nested) data.seedBelow(nested, parents)
    else data.seedAll(table, parents, true)
    return nested ? nested.hold(parents) : table.list(parents)
  }

  const isOfSession = (definition: RequestClass): boolean =>
    !!session?.roles.some(([, own]) => own === definition)

  const controls: Backend<RequestClass, any> = {
    get resources() {
      const ofSession = (session?.roles ?? []).map(([role, definition]) => ({
        path: definition.path,
        id: data.users!.id.join('.'),
        same: data.users!.resource.family.path,
        classes: { [role]: definition },
        endpoints: { [role]: identityOf(definition) },
      }))
      return [...placing.families.flatMap((family) => reportsOf(placing.place(family))), ...ofSession]
    },
    get stateless() {
      return classes.flatMap((definition) => {
        const reason = placing.find(definition)
        return typeof reason === 'string' && !isOfSession(definition)
          ? [{ endpoint: identityOf(definition), reason }]
          : []
      })
    },
    items(requestClass, params = {}): any[] {
      const definition = requestClass as RequestClass
      const place = placeOf('items', definition)
      const missing = place.member.parents.find((name) => params[name] === undefined)
      if (missing)
        throw new TypeError(
          `items: ${identityOf(definition)} has a list for each parent, so pass { ${missing} }`,
        )
      const fill = () =>
        listOf(
          place,
          place.member.parents.map((name) => `${params[name]}`),
        )
      const records = inStep(fill)
      held.set(records, fill)
      return records
    },
    configure(requestClass, rules: Rules<any, any, any>) {
      const { home } = placeOf('configure', requestClass as RequestClass)
      const table = data.tableOf(home)
      checkRules(table, rules)
      for (const other of rules.same ?? []) placing.join(other, home)
      table.rules = { ...table.rules, ...rules }
      if (!rules.start) return
      table.store.clear()
      table.passwords.clear()
      refillHeld()
    },
    userOf(request): any {
      if (!session) throw new TypeError('userOf: mockFromSchemas was given no session')
      noteCookies(request)
      return inStep(() => session.userOf(request))
    },
    reset() {
      data.clear()
      session?.signOutAll()
      storage?.forget()
      refillHeld()
    },
  }

  function act(endpoint: Endpoint, visit: Visit): unknown {
    const own = session?.perform(endpoint, visit)
    if (own) return own.answer
    const place = placing.find(endpoint.definition)
    if (typeof place === 'string') return visit.generated()
    const answer = perform(data, place, visit)
    return place.isCaller ? session!.withOwnToken(endpoint.definition, answer, visit.request) : answer
  }

  /** What a mock returns for a call. */
  async function answer(
    endpoint: Endpoint,
    request: Request,
    params: Visit['params'],
    generate: Generate,
  ): Promise<unknown> {
    const bodies = await bodiesOf(endpoint, request).catch((cause: unknown) => ({ cause }))
    try {
      return await inStep(() => {
        const user = session?.userOf(request)
        if (session && !user && !session.isOpen(endpoint.definition))
          throw new Refusal(401, 'Nobody is signed in')
        if ('cause' in bodies) return badBody(endpoint, bodies.cause)
        const generated = (fields?: Values) => generate(fields ?? bodies.parsed)
        return act(endpoint, { request, params, body: bodies.sent, user, generated })
      })
    } catch (error) {
      if (error instanceof Refusal) return refusalOf(endpoint, error)
      throw error
    }
  }

  return { controls, answer }
}
