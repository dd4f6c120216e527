// Says what the backend could not use, once, with the line that settles it.
import type { RequestClass } from '../../../../core/request/contract.ts'
import { identityOf } from '../../../../core/request/identity.ts'
import { isPlain } from '../../../../core/values/kinds.ts'
import type { Values } from '../../../../core/values/kinds.ts'
import { contentOf } from '../../../shapes/shape.ts'
import type { Path } from '../overlay.ts'
import { fieldName, inputNames } from './app-keys.ts'
import { hasUpload } from './describe/collection.ts'
import type { Declared, Described, Link, Resource } from './describe/description.ts'
import { nameOf } from './describe/explain.ts'
import { isBelowItem, parentKeyOf, routeOf } from './describe/routes.ts'
import { givesTokens } from './describe/session.ts'
import { spellingIn } from './describe/words.ts'
import type { View } from './reply/view.ts'
import type { Data } from './store/data.ts'
import type { Nested } from './store/nested.ts'
import type { Table } from './store/table.ts'

interface Write {
  described: Described
  declared: Declared
  table: Table
}

export const labelOf = (definition: RequestClass): string =>
  nameOf(definition)
    ? `${nameOf(definition)} (${definition.method} ${definition.path})`
    : identityOf(definition)

const isIdentifier = (name: string): boolean => /^[a-z_$][\w$]*$/i.test(name)
const variableOf = (definition: RequestClass): string =>
  isIdentifier(nameOf(definition)) ? nameOf(definition) : 'YourClass'
const quoted = (text: string): string => `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`
const keyOf = (name: string): string => (isIdentifier(name) ? name : quoted(name))
const inWords = (names: string[]): string => names.map((name) => JSON.stringify(name)).join(', ')
const ignoring = (names: string[]): string => `ignore: [${names.map(quoted).join(', ')}]`

export class Warnings {
  readonly #data: Data
  readonly #given = new Set<string>()
  /** For each field of a table, the class that last wrote it, and where its body had it. */
  readonly #writers = new Map<string, { definition: RequestClass; at: Path }>()

  constructor(data: Data) {
    this.#data = data
  }

  /** The names that have not been warned of for this class yet. */
  #fresh(definition: RequestClass | string, kind: string, names = ['']): string[] {
    const owner = typeof definition === 'string' ? definition : identityOf(definition)
    const isFresh = (key: string): boolean => !this.#given.has(key) && !!this.#given.add(key)
    return names.filter((name) => isFresh(`${owner} ${kind} ${name}`))
  }

  #say(text: string, definition?: RequestClass, rules?: string): void {
    const line = definition ? `\n  handlers.configure(${variableOf(definition)}, { ${rules} })` : ''
    console.warn(`mockFromSchemas: ${text}${line}`)
  }

  #nameIn({ resource }: Table, field: string): string {
    return fieldName(this.#data.description, resource, field)
  }

  #classOf(resource: Resource): RequestClass {
    const { description } = this.#data
    const classes = description
      .classesOf(resource)
      .filter(({ definition }) => !description.session?.classes.has(definition))
    return (classes.find(({ role }) => role === 'list') ?? classes[0]!).definition
  }

  /** `lost` are the places in a body that a write has not used. `joined` is the resource whose items it seems to name. */
  ofWrite(
    { described, declared, table }: Write,
    sent: { values: Values; at: Path },
    lost: Path[],
    { storesNothing = false, joined = undefined as Resource | undefined } = {},
  ): void {
    const { definition, role, resource } = described
    const { names } = table.fields
    for (const key of Object.keys(sent.values))
      this.#writers.set(`${table.key} ${spellingIn(names, key) ?? key}`, {
        definition,
        at: [...sent.at, key],
      })
    const fresh = this.#fresh(
      definition,
      'body',
      inputNames(
        definition,
        lost.map((path) => path.join('.')),
      ),
    )
    if (fresh.length === 0) return

    const start = `${labelOf(definition)} sent ${inWords(fresh)}`
    if (joined) {
      const text = `${start}, so it seems to add a stored item, and nothing was created. If it does:`
      return this.#say(text, definition, `role: 'attach', of: ${variableOf(this.#classOf(joined))}`)
    }
    if (role === 'action')
      return this.#say(
        `${start}, but an action changes nothing by itself. Give the fields that it sets:`,
        definition,
        `change: (item, { sent }) => ({})`,
      )
    const isStored = role === 'create' || role === 'replace' || role === 'patch'
    const problem = isStored
      ? `which the items of ${resource.collection.path} have no place for`
      : `which the role ${role} has no use for`
    const outcome = `${start}, ${problem}${storesNothing ? ', so nothing was created' : ''}.`
    const [key = ''] = lost[0]!
    const [ownKey = ''] = inputNames(definition, [key])
    const inner =
      sent.at.length === 0 && !declared.sent && isStored && !names.includes(key)
        ? sent.values[key]
        : undefined
    if (
      isPlain(inner) &&
      isIdentifier(ownKey) &&
      lost.every(([first]) => first === key) &&
      Object.keys(inner).every((name) => spellingIn(names, name))
    )
      return this.#say(
        `${outcome} If its fields are the item's own:`,
        definition,
        `sent: ({ ${ownKey}: inner, ...rest }) => ({ ...inner, ...rest })`,
      )
    const advice = isStored
      ? 'To keep it, turn it into fields with the rule `sent`. If it is meant to have no effect:'
      : 'If that is right:'
    this.#say(`${outcome} ${advice}`, definition, ignoring(fresh))
  }

  ofChange({ described: { definition, resource } }: Write, names: string[]): void {
    const fresh = this.#fresh(definition, 'change', names)
    if (fresh.length > 0)
      this.#say(
        `the rule change of ${labelOf(definition)} gave ${inWords(fresh)}, which the items of ${resource.collection.path} do not have.`,
      )
  }

  ofQuery({ definition, role }: Described, keys: string[]): void {
    const fresh = this.#fresh(definition, 'query', inputNames(definition, keys))
    if (fresh.length === 0) return
    const start = `${labelOf(definition)} was asked for ${inWords(fresh)}, which did not filter, sort or page`
    const advice =
      role === 'list' || role === 'clear' ? ' To filter by it, give a test with the rule `where`.' : ''
    this.#say(
      `${start}${role === 'clear' ? ', so nothing was deleted' : ''}.${advice} If it is meant to have no effect:`,
      definition,
      ignoring(fresh),
    )
  }

  ofCursor({ definition }: Described, key: string): void {
    const fresh = this.#fresh(definition, 'query', inputNames(definition, [key]))
    if (fresh.length === 0) return
    const text = `${labelOf(definition)} gave an empty page, since its ${inWords(fresh)} is not the id of an item. If it is meant to have no effect:`
    this.#say(text, definition, ignoring(fresh))
  }

  ofNoId({ described: { definition }, table }: Write): void {
    if (this.#fresh(definition, 'no id').length > 0)
      this.#say(
        `the rule sent of ${labelOf(definition)} gave no ${inWords([this.#nameIn(table, table.id.join('.'))])}, so the call named no item. Give the id, or a list of ids.`,
      )
  }

  ofRefusedValue(table: Table, view: View, path: Path): void {
    const steps = path.filter((key) => !/^\d+$/.test(key))
    if (this.#fresh(table.key, 'refused', [steps.join('.')]).length === 0) return
    const text = `the reply of ${view.identity} refuses the stored value of "${this.#nameIn(table, path.join('.'))}", so it shows a generated one there. The stored value is kept.`
    const writer = this.#writers.get(`${table.key} ${steps[0]}`)
    if (!writer) return this.#say(text)
    const advice = `${labelOf(writer.definition)} sent it. To convert it, use the rule \`sent\`. If it is meant to have no effect:`
    this.#say(
      `${text} ${advice}`,
      writer.definition,
      ignoring(inputNames(writer.definition, [[...writer.at, ...steps.slice(1)].join('.')])),
    )
  }

  ofDanglingLink({ described }: Write, table: Table, { idField, objectField, target }: Link): void {
    const name = this.#nameIn(table, (idField ?? objectField)!.name)
    if (this.#fresh(table.key, 'link', [name]).length === 0) return
    const text = `${labelOf(described.definition)} deleted an item that "${name}" of ${table.resource.collection.path} still points at, and that field cannot be empty. Say in \`links\` whether those items go too, or with 'refuse' that the delete gets 409:`
    this.#say(
      text,
      this.#classOf(table.resource),
      `links: { ${keyOf(name)}: { to: ${variableOf(this.#classOf(target!))}, onDelete: 'cascade' } }`,
    )
  }

  ofHalfDetached({ definition }: Described, { table, nesting: { link, fields } }: Nested): void {
    const name = this.#nameIn(table, (link?.idField ?? link?.objectField)?.name ?? [...fields.keys()].at(-1)!)
    if (this.#fresh(definition, 'detach').length === 0) return
    const text = `${labelOf(definition)} took an item from its parent, but its "${name}" cannot be empty, and still names that parent. If the item is meant to be deleted:`
    this.#say(text, definition, `role: 'delete'`)
  }

  ofMissingItem({ definition, resource }: Described): void {
    if (this.#fresh(definition, 'missing').length === 0) return
    const text = `${labelOf(definition)} got 404, because ${resource.collection.path} has no such item. The backend cannot see an item that a mock written by hand serves. Add it to \`items()\`, or to answer for any id:`
    this.#say(text, definition, 'role: false')
  }

  ofNoPassword({ definition }: Described): void {
    if (this.#fresh(definition, 'password').length > 0)
      this.#say(
        `${labelOf(definition)} named a user who was created with no password, and so cannot sign in. The rule \`onCreate\` of the users can give one.`,
      )
  }

  /** A read with no state is as it should be, unless it stands on the path of a resource. */
  #ofStatelessRead(definition: RequestClass, reason: string): void {
    const { description } = this.#data
    const collection = description.collectionOf(definition)
    const { resource, members } = typeof collection === 'string' ? {} : description.readingOf(collection)
    const isWritten = members?.some(({ role }) => role !== 'list' && role !== 'read')
    if (definition.method !== 'GET' || !resource || !isWritten) return
    const start = `${labelOf(definition)} has no state, because ${reason}. So it does not show the items of ${resource.collection.path}.`
    if (routeOf(definition).own && hasUpload(resource) && !contentOf(definition.response).schema)
      return this.#say(`${start} If it gives back an uploaded file:`, definition, `role: 'download'`)
    const advice = 'Say where its reply has them with the rule `at`. If it is meant to have no state:'
    this.#say(`${start} ${advice}`, definition, 'role: false')
  }

  /** For the first call of a class that has no state. */
  ofStateless(definition: RequestClass, reason: string): void {
    const { description } = this.#data
    if (description.declared(definition).role === false || this.#fresh(definition, 'stateless').length === 0)
      return
    if (/^(GET|HEAD|OPTIONS|QUERY)$/.test(definition.method)) return this.#ofStatelessRead(definition, reason)
    const start = `${labelOf(definition)} has no state, because ${reason}. So it changes nothing.`
    const { session } = description
    const hasRefresh = [...(session?.classes.values() ?? [])].some(
      ({ sessionRole }) => sessionRole === 'refresh',
    )
    if (session && !hasRefresh && givesTokens(definition, session)) {
      const advice = `Its tokens are made up, and are refused. If it refreshes the session, set session.refresh to ${variableOf(definition)}. If it is meant to have no state:`
      return this.#say(`${start} ${advice}`, definition, 'role: false')
    }
    const collection = description.collectionOf(definition)
    const works = (rules: Declared): boolean =>
      typeof description.with(definition, rules).of(definition) !== 'string'
    if (typeof collection !== 'string' && !routeOf(definition).own) {
      if (
        definition.method === 'DELETE' &&
        description.readingOf(collection).resource &&
        works({ role: 'clear' })
      )
        return this.#say(`${start} If it deletes all the items:`, definition, `role: 'clear'`)
      const parent = description.collectionAt(parentKeyOf(collection))
      if (parent && (isBelowItem(collection) || parent === session?.collection) && works({ role: 'action' }))
        return this.#say(
          `${start} If it acts on the item in its path, give the fields that it sets:`,
          definition,
          `change: (item, { sent }) => ({})`,
        )
    }
    this.#say(
      `${start} Say what it does with the rules \`role\` and \`of\`. If it is meant to have no state:`,
      definition,
      'role: false',
    )
  }
}
