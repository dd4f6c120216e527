// Runs in a folder with the importer's output. It takes each resource of the spec through its whole life.
import { createClient } from 'request-group'
import type { Client } from 'request-group'
import { mockFetch } from 'request-group/mock'
import { mockFromSchemas } from 'request-group/mock/generate'
import { codecOf } from '../../src/core/formats/json.ts'
import { placeholdersIn } from '../../src/core/request/template.ts'
import { textOf } from '../../src/core/values/text.ts'
import type { ResourceReport } from '../../src/testing/mock/generate/stateful/types.ts'
import { leavesOf, valueAt } from '../../src/testing/mock/generate/overlay.ts'
import { samplerFor } from '../../src/testing/mock/generate/sampler.ts'
import { loadOutput } from '../load-output.ts'

const api: Client = (await loadOutput()).api
let warnings: string[] = []
console.warn = (text) => warnings.push(text)
const baseUrl = 'http://127.0.0.1'
const handlers = mockFromSchemas(api, { stateful: true, baseUrl })
const fetch = mockFetch(handlers)

class Failure extends Error {}

async function inputFor(Class: any, seed: string, path: unknown[]): Promise<any> {
  const input: any = {}
  for (const part of ['params', 'query', 'body']) {
    const sample = samplerFor(codecOf(Class[part]))
    if (typeof sample === 'function') input[part] = await sample(seed, {}, { value: undefined })
  }
  placeholdersIn(Class.path).forEach(({ name }, at) => (input.params[name] = path[at] ?? input.params[name]))
  return input
}

/** With no query, which would filter. The client's check of params is off, since classes may disagree on a parent's type. */
async function send(Class: any, { params, body }: any): Promise<any> {
  const Loose = Object.assign(class extends Class {}, { params: undefined, query: undefined })
  const result = await createClient().trySend(new (Loose as any)({ params, body }), { baseUrl, fetch })
  return result.ok
    ? { data: result.data }
    : { status: (result.error as any).status, message: result.error.message }
}

const objectsIn = (value: any): any[] =>
  typeof value === 'object' && value ? [value, ...Object.values(value).flatMap(objectsIn)] : []

/** Whether each sent field that the item has at all came back. */
function holds(item: any, body: any, id: string): boolean {
  const names = Object.keys(Object(body))
  const [only, second] = names.filter((name) => typeof body[name] === 'object')
  const sent = only && !second && !names.some((name) => name in item) ? body[only] : body
  const leaves = leavesOf(typeof sent === 'object' ? sent : {})
  // A list inside the item must also have as many entries as were sent.
  const places = leaves.flatMap((path) => path.map((_, at) => path.slice(0, at + 1)))
  const hasOtherLength = (path: readonly string[]): boolean => {
    const [given, kept] = [valueAt(sent, path), valueAt(item, path)]
    return Array.isArray(given) && Array.isArray(kept) && given.length !== kept.length
  }
  if (places.some(hasOtherLength)) return false
  return leaves.every((path) => {
    const [given, kept] = [valueAt(sent, path), valueAt(item, path)]
    const isComparable =
      typeof given !== 'object' && kept !== undefined && typeof kept !== 'object' && path.join('.') !== id
    return !isComparable || `${given}` === `${kept}`
  })
}

/** Whether an item has each sent value somewhere, whatever its field is called. */
function showsAll(item: unknown, body: unknown): boolean {
  const textsIn = (value: unknown): string[] =>
    leavesOf(value).flatMap((path) => textOf(valueAt(value, path)) || [])
  const shown = new Set(textsIn(item))
  return textsIn(body).every((text) => shown.has(text))
}

/** Set where a reply lacks a value that was sent, which `holds` lets pass if the item has no such field. */
let lacksValue = false

/** A POST that only names a stored item must add that one to its parent. */
async function join(Attach: any, Read: any, { id, same }: ResourceReport): Promise<void> {
  const { classes } = handlers.resources.find(({ path }) => path === same)!
  const own = valueAt(handlers.items(Object.values(classes)[0] as any).at(-1), id.split('.'))
  const input = await inputFor(Attach, 'create', [])
  const parents = placeholdersIn(Attach.path).map(({ name }) => input.params[name])
  handlers.items(Attach, input.params).length = 0
  const body = Object.entries(input.body).map(([name, value]) => [
    name,
    typeof value === 'string' ? own : value,
  ])
  await send(Attach, { ...input, body: Object.fromEntries(body) })
  const { data } = await send(Read, await inputFor(Read, 'read', [...parents, own]))
  if (!objectsIn(data).some((one) => valueAt(one, id.split('.')) === own))
    throw new Failure('An attached item is not there')
}

async function live(Create: any, Read: any): Promise<void> {
  const joined = handlers.resources.find(({ classes }) => classes.attach === Create && classes.read === Read)
  if (joined) return join(Create, Read, joined)
  const resource = handlers.resources.find(
    ({ classes }) => classes.create === Create && classes.read === Read,
  )
  if (!resource) {
    // As a user would, so that the backend has its chance to warn.
    const input = await inputFor(Create, 'create', [])
    await send(Create, input)
    await send(
      Read,
      await inputFor(
        Read,
        'read',
        placeholdersIn(Create.path).map(({ name }) => input.params[name]),
      ),
    )
    const left = handlers.stateless.find(({ endpoint }) =>
      [Create, Read].some((one) => endpoint.startsWith(`${one.method} ${one.path} `)),
    )
    throw new Failure(
      `Not recognised: ${left?.reason.replace(/{.*}/, 'the placeholder') ?? 'its create is on the path of another item'}`,
    )
  }
  const { list: List, replace, patch, delete: Delete } = resource.classes as any
  const idPath = resource.id.split('.')
  const must = (step: string, reply: any): any => {
    if (!('data' in reply)) throw new Failure(`The ${step} failed|${reply.message}`)
    return reply.data
  }

  const input = await inputFor(Create, 'create', [])
  const parents = placeholdersIn(Create.path).map(({ name }) => input.params[name])
  const items = handlers.items(Create, input.params)
  items.length = 0
  must('create', await send(Create, input))
  const idNow = (): unknown => valueAt(items[0], idPath)
  const itemIn = (reply: unknown): any =>
    objectsIn(reply).find((one) => `${valueAt(one, idPath)}` === `${idNow()}`)
  const read = async () => send(Read, await inputFor(Read, 'read', [...parents, idNow()]))

  if (!holds(itemIn(must('read', await read())) ?? {}, input.body, '') || !itemIn((await read()).data))
    throw new Failure("A sent value does not fit the reply's schema")
  lacksValue ||= !showsAll((await read()).data, input.body)
  const listed = List && must('list', await send(List, await inputFor(List, 'list', parents)))
  if (List && !itemIn(listed)) throw new Failure("The list's items lack the id")
  const siblings = api.requests.filter((one) => one.path === Read.path || one.path === Create.path)
  const left = siblings.find(
    (one) =>
      /^(GET|PUT|PATCH|DELETE)$/.test(one.method) &&
      (one.method === 'GET' || one.path === Read.path) &&
      !Object.values(resource.classes).includes(one),
  )
  if (left) await send(left, await inputFor(left, 'left', [...parents, idNow()]))
  if (left)
    throw new Failure(
      `Its ${left.method === 'GET' ? 'list' : 'change'} is not recognised|${handlers.stateless.find(({ endpoint }) => endpoint.startsWith(`${left.method} ${left.path} `))?.reason}`,
    )

  for (const Change of [replace, patch].filter(Boolean)) {
    const change = await inputFor(Change, 'change', [...parents, idNow()])
    must('change', await send(Change, change))
    if (!holds(itemIn(must('read', await read())) ?? {}, change.body, resource.id))
      throw new Failure("A sent value does not fit the reply's schema")
    lacksValue ||= !showsAll((await read()).data, change.body)
  }
  if (!Delete) return
  const path = [...parents, idNow()]
  must('delete', await send(Delete, await inputFor(Delete, 'delete', path)))
  if ((await send(Read, await inputFor(Read, 'read', path))).status !== 404)
    throw new Failure('A deleted item is still there')
}

// By paths alone, so that what is not recognised counts too.
const routeOf = (path: string): string => path.replace(/{[^}]*}/g, '{}').replace(/(\.json|\/)$/, '')
const outcomes = []
for (const Create of api.requests.filter(({ method }) => method === 'POST')) {
  const Read = api.requests.find(
    ({ method, path }) => method === 'GET' && routeOf(path) === `${routeOf(Create.path)}/{}`,
  )
  if (!Read) continue
  warnings = []
  lacksValue = false
  const cause = await live(Create, Read).catch((error) =>
    error instanceof Failure ? error.message : `It threw|${error.message}`,
  )
  outcomes.push({
    path: Create.path,
    cause: cause ?? (lacksValue ? 'Right, but no reply shows one of the sent values' : 'Right'),
    warnings,
  })
}
console.log(JSON.stringify(outcomes))
