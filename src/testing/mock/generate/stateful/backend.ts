// Answers the classes of each resource from its collection. A family is recognised only when something first needs it.
import { declaredError } from '../../../../core/call/status-error.ts'
import { codecOf } from '../../../../core/formats/json.ts'
import type { RequestClass } from '../../../../core/request/contract.ts'
import { identityOf } from '../../../../core/request/identity.ts'
import { isPlain } from '../../../../core/values/kinds.ts'
import type { Values } from '../../../../core/values/kinds.ts'
import type { Endpoint } from '../../endpoint.ts'
import { reply } from '../../respond.ts'
import type { MockCall } from '../../types.ts'
import { valueAt } from '../overlay.ts'
import { samplerFor } from '../sampler.ts'
import { collection } from './collection.ts'
import type { Collection } from './collection.ts'
import { linkHeader, pageOf, withTotals } from './listing.ts'
import { recognise } from './recognise.ts'
import type { Member, Recognised, Resource } from './recognise.ts'
import { familiesOf } from './routes.ts'
import type { Family } from './routes.ts'
import type { Backend, ResourceReport } from './types.ts'
import { replyWith } from './view.ts'

type Call = MockCall<unknown, unknown>

/** A generated reply, for a class that shows no item. It repeats these fields where it has them. */
type Fallback = (item?: Values) => Promise<unknown>

/** With the body that the class declares for it, if one can be generated. */
async function refusal({ definition, settings }: Endpoint, status: number, title: string): Promise<unknown> {
  const codec = declaredError(definition, settings.errors, status)
  const sample = codec && samplerFor(codec)
  if (typeof sample !== 'function') return Response.json({ title, status }, { status })
  const known = { status, statusCode: status, code: status, title, message: title, detail: title }
  return reply(status, await sample(`${status}`, known))
}

function reportOf({ family, id, members }: Resource): ResourceReport {
  return {
    path: family.path,
    id: id.join('.'),
    classes: Object.fromEntries(members.map(({ role, definition }) => [role, definition])),
    endpoints: Object.fromEntries(members.map(({ role, definition }) => [role, identityOf(definition)])),
  }
}

export function backend(classes: readonly RequestClass[], seed: number) {
  const families = familiesOf(classes)
  const recognised = new Map<Family, Recognised>()
  const collections = new Map<Resource, Collection>()
  /** The items that were created or deleted. What is nested in one has no generated items. */
  const touched: { key: string; values: string[] }[] = []
  const held = new WeakSet<object>()

  function recognisedAs(family: Family): Recognised {
    if (!recognised.has(family)) recognised.set(family, recognise(family))
    return recognised.get(family)!
  }

  function find(definition: RequestClass): { resource: Resource; member: Member } | string {
    const family = families.get(definition) ?? 'it is not in this group'
    if (typeof family === 'string') return family
    const { resource, reasons } = recognisedAs(family)
    const member = resource?.members.find((one) => one.definition === definition)
    return resource && member ? { resource, member } : reasons.get(definition)!
  }

  const isBelow = ({ family }: Resource, key: string): boolean => family.key.startsWith(`${key}/{}/`)

  function collectionOf(resource: Resource): Collection {
    const startsEmpty = (parents: string[]): boolean =>
      touched.some(
        ({ key, values }) => isBelow(resource, key) && values.every((value, at) => parents[at] === value),
      )
    if (!collections.has(resource)) collections.set(resource, collection(resource, seed, startsEmpty))
    return collections.get(resource)!
  }

  function emptyBelow({ family: { key } }: Resource, values: string[]): void {
    touched.push({ key, values })
    for (const [resource, store] of collections) if (isBelow(resource, key)) store.forget(values)
  }

  function answer(
    endpoint: Endpoint,
    resource: Resource,
    member: Member,
    call: Call,
    fallback: Fallback,
  ): unknown {
    const store = collectionOf(resource)
    const params: Record<string, string> = call.params
    const parents = member.parents.map((name) => params[name]!)
    const list = store.listOf(parents)
    const { view, input, idAt } = member
    const url = new URL(call.request.url)
    const body = valueAt(call.body, input?.at ?? [])
    const sent = isPlain(body) ? store.fieldsIn(body) : {}
    async function shown(item: Values): Promise<unknown> {
      if (view) return view.show([item], store.idOf)
      const generated = await fallback(item)
      return idAt ? replyWith(member.definition, generated, idAt, valueAt(item, resource.id)) : generated
    }

    if (member.role === 'list') {
      const fields = [...resource.main.item.names, ...view!.item.names]
      const page = pageOf(list.items, url, endpoint.definition, view!, fields, store.idOf)
      const link = linkHeader(page)
      const headers = { 'x-total-count': `${page.total}`, ...(link && { link }) }
      return reply(undefined, withTotals(view!.show(page.items, store.idOf), view!, page), { headers })
    }

    if (member.role === 'create') {
      const item = store.make(list, sent, member)
      if (!item) return refusal(endpoint, 409, 'An item with that id exists')
      list.items.push(item)
      emptyBelow(resource, [...parents, store.idOf(item)])
      const location = `${url.origin}${url.pathname.replace(/\/$/, '')}/${encodeURIComponent(store.idOf(item))}`
      const status = codecOf(endpoint.definition.response)?.variants ? undefined : 201
      return shown(item).then((value) => reply(status, value, { headers: { location } }))
    }

    const id = params[member.own!]!
    const index = store.indexOf(list, id)
    const item = list.items[index]
    if (!item) return refusal(endpoint, 404, 'Not found')
    if (member.role === 'read') return shown(item)
    if (member.role === 'delete') {
      list.items.splice(index, 1)
      emptyBelow(resource, [...parents, id])
      return shown(item)
    }
    const next = store.changed(
      item,
      sent,
      member,
      /merge-patch/.test(call.request.headers.get('content-type') ?? ''),
    )
    if (store.idOf(next) !== id && store.indexOf(list, store.idOf(next)) >= 0)
      return refusal(endpoint, 409, 'An item with that id exists')
    return shown((list.items[index] = next))
  }

  const controls: Backend = {
    get resources() {
      const all = new Set([...families.values()].filter((family) => typeof family !== 'string'))
      return [...all].flatMap((family) => recognisedAs(family).resource ?? []).map(reportOf)
    },
    get stateless() {
      return classes.flatMap((definition) => {
        const reason = find(definition)
        return typeof reason === 'string' ? [{ endpoint: identityOf(definition), reason }] : []
      })
    },
    items(requestClass, params = {}): any[] {
      const definition = requestClass as RequestClass
      const found = find(definition)
      if (typeof found === 'string')
        throw new TypeError(`items: ${identityOf(definition)} has no state, because ${found}`)
      const missing = found.member.parents.find((name) => params[name] === undefined)
      if (missing)
        throw new TypeError(
          `items: ${identityOf(definition)} has a list for each parent, so pass { ${missing} }`,
        )
      const { items } = collectionOf(found.resource).listOf(
        found.member.parents.map((name) => `${params[name]}`),
      )
      held.add(items)
      return items
    },
    reset() {
      touched.length = 0
      for (const store of collections.values()) store.reset(held)
    },
  }

  return {
    controls,
    /** What a mock returns for a call, by its resource if the class has one. */
    resolve(endpoint: Endpoint, call: Call, fallback: Fallback): unknown {
      const found = find(endpoint.definition)
      return typeof found === 'string'
        ? fallback()
        : answer(endpoint, found.resource, found.member, call, fallback)
    },
  }
}
