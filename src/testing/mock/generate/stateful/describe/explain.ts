// Puts a description into words: the reports of `resources` and `stateless`, and the table of `explain()`.
import type { RequestClass } from '../../../../../core/request/contract.ts'
import { identityOf } from '../../../../../core/request/identity.ts'
import { nameFor } from '../../../../shapes/keys.ts'
import { fieldName, replyShapes } from '../app-keys.ts'
import type { Backend, ResourceReport, Role } from '../types.ts'
import type { Description } from './describe.ts'
import type { Described, Link, Resource } from './description.ts'

/** As a program names it. */
export const nameOf = (definition: RequestClass): string => (definition as unknown as Function).name

const describedIn = (description: Description): Described[] =>
  description.classes.map((one) => description.of(one)).filter((one) => typeof one !== 'string')

function reportOf(
  description: Description,
  path: string,
  resource: Resource,
  roles: [Role, RequestClass][],
): ResourceReport {
  const { id, collection } = resource
  return {
    path,
    id: fieldName(description, resource, id.join('.')),
    ...(collection.path !== path && { same: collection.path }),
    classes: Object.fromEntries(roles),
    endpoints: Object.fromEntries(roles.map(([role, definition]) => [role, identityOf(definition)])),
  }
}

/** An entry for each path. A path may have several classes of one role, such as actions, and each then has its own. */
export function resourcesOf(description: Description): ResourceReport[] {
  const all = describedIn(description)
  const entries = description.collections.flatMap((collection) => {
    const groups: Described[][] = []
    const order = description.readingOf(collection).members.map(({ definition }) => definition)
    const rank = ({ definition }: Described): number => order.indexOf(definition) >>> 0
    for (const one of all
      .filter((other) => other.collection === collection)
      .toSorted((a, b) => rank(a) - rank(b))) {
      const group = groups.find((others) =>
        others.every(({ role, resource }) => role !== one.role && resource === one.resource),
      )
      if (group) group.push(one)
      else groups.push([one])
    }
    return groups.map((group) =>
      reportOf(
        description,
        collection.path,
        group[0]!.resource,
        group.map(({ role, definition }) => [role, definition]),
      ),
    )
  })
  const ofSession = [...(description.session?.classes.values() ?? [])].map(
    ({ definition, resource, sessionRole }) => ({
      ...reportOf(description, definition.path, resource, [[sessionRole, definition]]),
      same: resource.collection.path,
    }),
  )
  return [...entries, ...ofSession]
}

export function statelessOf(description: Description): Backend['stateless'] {
  return description.classes.flatMap((definition) => {
    const reason = description.stateOf(definition)
    return typeof reason === 'string' ? [{ endpoint: identityOf(definition), reason }] : []
  })
}

/** Under a parent that only shares its records, a delete or a clear detaches. */
function roleOf(described: Described, description: Description): string {
  const detaches = described.role === 'delete' && description.nestingOf(described)?.isOwned === false
  return detaches ? 'detach' : described.role
}

function rowOf(definition: RequestClass, description: Description, isByHand: boolean): string[] {
  const start = [nameOf(definition), `${definition.method} ${definition.path}`]
  if (isByHand) return [...start, '-', '-', 'a mock written by hand']
  const ofSession = description.session?.classes.get(definition)
  const described = ofSession ?? description.of(definition)
  if (typeof described === 'string')
    return [
      ...start,
      '-',
      '-',
      description.declared(definition).role === false ? 'declared' : `no state: ${described}`,
    ]
  const { resource, view, rule } = described
  const at = view?.at.length ? `, at ${nameFor('app', replyShapes(definition), view.at.join('.'))}` : ''
  return [
    ...start,
    ofSession?.sessionRole ?? roleOf(described, description),
    resource.collection.path,
    rule + at,
  ]
}

function linkRow(
  description: Description,
  resource: Resource,
  { idField, objectField, target, cleared, onDelete, isCopy, isDeclared }: Link,
): string[] {
  const fields = [idField, objectField]
    .flatMap((field) => (field ? fieldName(description, resource, field.name) : []))
    .join(', ')
  const whenGone = isCopy ? 'a copy stays' : (onDelete ?? (cleared ? 'clear' : 'warn'))
  return [
    resource.collection.path,
    fields,
    target!.collection.path,
    whenGone,
    isDeclared || isCopy ? 'declared' : 'its name',
  ]
}

function asTable(rows: string[][]): string {
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)))
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]!))
        .join('  ')
        .trimEnd(),
    )
    .join('\n')
}

export function explain(description: Description, isByHand: (definition: RequestClass) => boolean): string {
  const classes = description.classes.map((one) => rowOf(one, description, isByHand(one)))
  const links = [...new Set(describedIn(description).map(({ resource }) => resource))].flatMap((resource) =>
    description
      .fieldsOf(resource)
      .links.flatMap((link) => (link.target ? [linkRow(description, resource, link)] : [])),
  )
  const tables = [[['class', 'endpoint', 'role', 'resource', 'decided by'], ...classes]]
  if (links.length > 0) tables.push([['resource', 'link', 'points at', 'on delete', 'decided by'], ...links])
  return tables.map(asTable).join('\n\n')
}
