// Checks what `configure` is given. A declaration that cannot work changes nothing.
import { aFunction, aString, checkOptions } from '../../../../core/check-options.ts'
import type { Rule } from '../../../../core/check-options.ts'
import type { RequestClass } from '../../../../core/request/contract.ts'
import { identityOf } from '../../../../core/request/identity.ts'
import { isPlain } from '../../../../core/values/kinds.ts'
import type { Values } from '../../../../core/values/kinds.ts'
import { shapeOf } from '../../../shapes/shape.ts'
import { fieldName, inputNames, translatorOf } from './app-keys.ts'
import type { Description } from './describe/describe.ts'
import type { Declared, Described, Resource } from './describe/description.ts'
import { bodyOf } from './describe/locate.ts'
import { depthOf, insists } from './describe/routes.ts'
import { asFields, generated } from './store/first-items.ts'
import type { ClassRole, LinkRule, ResourceRules } from './types.ts'
import { labelOf } from './warnings.ts'

export type GivenRules = Declared & ResourceRules & { same?: readonly RequestClass[] }

const ROLES: (ClassRole | false)[] = [
  'list',
  'create',
  'read',
  'replace',
  'patch',
  'delete',
  'clear',
  'attach',
  'detach',
  'action',
  'download',
  false,
]

function checkShapes(owner: string, rules: GivenRules, { classes }: Description): void {
  const isMember = (value: unknown): boolean => classes.includes(value as RequestClass)
  const listOf = (test: (value: unknown) => boolean, words: string): Rule => [
    (all) => Array.isArray(all) && all.every(test),
    words,
  ]
  const recordOf = (test: (value: any) => boolean, words: string): Rule => [
    (all) => isPlain(all) && Object.values(all).every(test),
    words,
  ]
  const isLink = (link: any): boolean =>
    link === false ||
    isMember(link) ||
    (isPlain(link) &&
      isMember(link.to) &&
      Object.keys(link).every((key) => key === 'to' || key === 'onDelete') &&
      [undefined, 'clear', 'cascade', 'refuse'].includes(link.onDelete as string))
  const [isItems] = listOf(isPlain, '')
  checkOptions(owner, rules, {
    role: [(role) => ROLES.includes(role), `one of ${ROLES.join(', ')}`],
    of: [isMember, 'a class of the group'],
    at: aString,
    sent: aFunction,
    where: recordOf(aFunction[0], 'an object with a test for each key'),
    ignore: listOf(aString[0], 'a list of keys and field names'),
    change: aFunction,
    links: recordOf(
      isLink,
      "an object that has for each field a class of the group, false, or { to, onDelete } with 'clear', 'cascade' or 'refuse'",
    ),
    start: [
      (start) => isItems(start) || (Number.isInteger(start) && start >= 0),
      'a list of objects, or a number of items',
    ],
    unique: listOf(aString[0], 'a list of field names'),
    same: [Array.isArray, 'a list of classes'],
    onCreate: aFunction,
    visible: aFunction,
    mayChange: aFunction,
  })
}

/** What is wrong with the rules of a class that has state. */
function* problemsOfClass(
  { role, definition, view }: Described,
  told: Declared,
  isOfSession: boolean,
): Iterable<string> {
  const strange = (['role', 'of', 'where', 'change'] as const).find((name) => told[name] !== undefined)
  if (isOfSession && strange) yield `${strange} cannot be given to a class of the session`
  if (isOfSession && told.at !== undefined && !view) yield `at: its reply has no user at "${told.at}"`
  if (told.change && role !== 'action') yield `change is for an action, and its role is ${role}`
  if (told.where && role !== 'list' && role !== 'clear') yield `where is for a list, and its role is ${role}`
  if (told.sent && !definition.body && !definition.query && !isOfSession)
    yield 'sent has nothing to read, since the class has no body'
  const schemas = [shapeOf(definition.query), bodyOf(definition)].filter(({ facts }) => facts.length > 0)
  const takes = (key: string): boolean =>
    schemas.length === 0 ||
    schemas.some(
      ({ names, isLoose }) => isLoose || names.includes(key) || names.includes(key.split(/[[.]/)[0]!),
    )
  const stray = told.sent ? undefined : Object.keys(told.where ?? {}).find((key) => !takes(key))
  if (stray) yield `where has "${inputNames(definition, [stray])[0]}", which is not in its query`
}

function* problemsOfLinks(
  resource: Resource,
  links: Record<string, LinkRule>,
  description: Description,
): Iterable<string> {
  const fields = description.fieldsOf(resource)
  for (const [field, rule] of Object.entries(links)) {
    const name = fieldName(description, resource, field)
    if (!fields.names.includes(field) || field === resource.id[0])
      yield `links has "${name}", which is no field of the items of ${resource.collection.path} that could point at another`
    if (!rule) continue
    const to = 'to' in rule ? rule.to : rule
    const target = description.stateOf(to)
    if (typeof target === 'string')
      yield `links.${name} names ${identityOf(to)}, which has no state, because ${target}`
    else if (target.resource.id.length === 0 || depthOf(target.resource.collection) > 0)
      yield `links.${name} names ${identityOf(to)}, but a link can point only at a list that has no parent`
    const link = fields.links.find(
      ({ idField, objectField }) => idField?.name === field || objectField?.name === field,
    )
    if (!link) yield `links.${name} holds objects that lack the id of the items of ${identityOf(to)}`
    else if (link.onDelete === 'clear' && !link.cleared)
      yield `links.${name} cannot be cleared, since the field must have a value`
  }
}

function* problemsOfResource(
  resource: Resource,
  rules: GivenRules,
  description: Description,
): Iterable<string> {
  const fields = description.fieldsOf(resource)
  const { fullest, collection } = resource
  const stray = rules.unique?.find((name) => !fullest.item.isLoose && !fields.names.includes(name))
  if (stray) yield `unique has "${stray}", which the items of ${collection.path} do not have`
  if (typeof rules.start === 'number' && resource.id.length === 0)
    yield `start cannot be a number, since ${collection.path} has one record`
  for (const [index, item] of (typeof rules.start === 'object' ? rules.start : []).entries()) {
    const wire = fullest.toWire(asFields(item as Values, fields))
    const [refused] = fields.fullViews.flatMap((view) =>
      view.refusedIn(generated(fields, wire, 'start', wire), view.generate('start', wire)),
    )
    if (refused)
      yield `start.${index}.${fieldName(description, resource, refused.join('.'))} of ${collection.path} fails its schema`
  }
  yield* problemsOfLinks(resource, rules.links ?? {}, description)
  for (const other of rules.same ?? []) {
    const described = description.of(other)
    if (typeof described === 'string')
      yield `same: ${identityOf(other)} cannot have the items of ${collection.path}, because ${described}`
  }
}

/** The description with these rules, and those of them that belong to the class's resource. It throws if they cannot work. */
export function configured(current: () => Description, definition: RequestClass, rules: GivenRules) {
  const before = current()
  const owner = `configure: ${labelOf(definition)}`
  checkShapes(owner, rules, before)
  if (!before.classes.includes(definition))
    throw new TypeError(`${owner} has no state, because it is not in this group`)
  const given = Object.entries(rules).filter(([, value]) => value !== undefined)
  const {
    start,
    unique,
    onCreate,
    visible,
    mayChange,
    same = [],
    links,
    ...told
  }: GivenRules = Object.fromEntries(given)
  const ofResource = Object.entries({ start, unique, onCreate, visible, mayChange }).filter(
    ([name]) => name in rules,
  )

  const translate = translatorOf(definition, current)
  const declared = Object.keys(told).length > 0 ? before.with(definition, translate.ofClass(told)) : before
  const placed = same.reduce((earlier, other) => earlier.with(other, { of: definition }), declared)
  const linked = links && { links: translate.links(links, placed) }
  const description = linked ? placed.with(definition, linked) : placed
  const described = description.stateOf(definition)
  if (typeof described === 'string') {
    const names = given
      .map(([name]) => name)
      .filter((name) => name !== 'ignore' && !(name === 'role' && told.role === false))
    if (names.length === 0) return { description }
    const verb = insists(told) ? 'cannot be given state' : 'has no state'
    throw new TypeError(
      `${owner} ${verb}, because ${described}. So the ${names.length > 1 ? 'rules' : 'rule'} ${names.join(', ')} cannot work.`,
    )
  }
  const isOfSession = !!description.session?.classes.has(definition)
  const [problem] = problemsOfClass(described, description.declared(definition), isOfSession)
  const own = translate.ofResource(Object.fromEntries(ofResource), description)
  const [other] = problem
    ? []
    : problemsOfResource(described.resource, { ...own, ...linked, same }, description)
  if (problem ?? other) throw new TypeError(`${owner}: ${problem ?? other}`)
  return { description, resource: described.resource, rules: own }
}
