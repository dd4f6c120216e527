import type { Conversions } from '../model/conversions.ts'
import { referencesIn } from '../model/shape.ts'
import type { Declaration } from '../model/shape.ts'
import type { Library } from './library.ts'
import { key, list, literal } from '../../../testing/source-text.ts'
import { comment, PURE } from './text.ts'
import { after, printType } from './types.ts'

const byName = (all: Declaration[]): Declaration[] => all.toSorted((a, b) => (a.name < b.name ? -1 : 1))

const typeAlias = ({ name, shape }: Declaration, conversions?: Conversions): string =>
  `${after(`export type ${name} =`, printType(shape, conversions))}\n`

/** An enum as an object of the same name, for loops and menus. */
function enumValues({ name, shape }: Declaration): string {
  const options = shape.kind === 'union' ? shape.parts : [shape]
  if (!options.every((option) => option.kind === 'literal')) return ''
  const values = options.flatMap((option) => option.values).filter((value) => value !== null)
  if (values.length === 0) return ''
  const members = new Map(values.map((value) => [`${value}`, `${key(`${value}`)}: ${literal(value)}`]))
  return `export const ${name} = ${list('{', [...members.values()])} as const\n`
}

export function typesFile(all: Declaration[]): string {
  return (
    byName(all)
      .map((one) => comment(one.notes) + typeAlias(one) + enumValues(one))
      .join('\n') || 'export {}\n'
  )
}

function spread(start: Iterable<Declaration>, next: (from: Declaration) => Declaration[]): Set<Declaration> {
  const found = new Set(start)
  for (const one of found) for (const following of next(one)) found.add(following)
  return found
}

/** Each after those that it uses, as far as cycles allow. */
function inOrderOfUse(all: Declaration[]): Declaration[] {
  const ordered: Declaration[] = []
  const started = new Set<Declaration>()
  // A stack of our own, because a chain of references may be longer than the call stack is deep.
  const stack = byName(all)
    .toReversed()
    .map((declaration) => ({ declaration, isEntered: false }))
  while (stack.length > 0) {
    const { declaration, isEntered } = stack.pop()!
    if (isEntered) ordered.push(declaration)
    if (started.has(declaration)) continue
    started.add(declaration)
    stack.push({ declaration, isEntered: true })
    for (const one of referencesIn(declaration.shape).toReversed())
      stack.push({ declaration: one, isEntered: false })
  }
  return ordered
}

/** Every member of a cycle, and whatever lies between two cycles. */
function recursive(ordered: Declaration[]): Set<Declaration> {
  const place = new Map(ordered.map((one, index) => [one, index]))
  const users = new Map(ordered.map((one) => [one, [] as Declaration[]]))
  const uses = (one: Declaration): Declaration[] => referencesIn(one.shape)
  for (const one of ordered) for (const used of uses(one)) users.get(used)!.push(one)
  const closing = ordered.filter((one) => uses(one).some((used) => place.get(used)! >= place.get(one)!))
  const above = spread(closing, (one) => users.get(one)!)
  return new Set([...spread(closing, uses)].filter((one) => above.has(one)))
}

export function schemasFile(all: Declaration[], library: Library, conversions: Conversions): string {
  const ordered = inOrderOfUse(all)
  const lazy = recursive(ordered)
  const blocks = ordered.map((declaration) => {
    const { name, shape, notes } = declaration
    const schema = library.examples.described(library.schemaOf(shape), notes?.examples, name)
    // A type cannot be inferred from itself, so a recursive one is written out.
    if (lazy.has(declaration)) {
      const { type, value } = library.recursive(name, schema, conversions.reaches(shape))
      return `${comment(notes)}export const ${name}: ${type} = ${PURE} ${value} as ${type}\n${typeAlias(declaration, conversions)}`
    }
    const isAlias = shape.kind === 'reference' && schema === shape.to.name
    const value = isAlias ? schema : `${PURE} (() => ${schema})()`
    return `${comment(notes)}export const ${name} = ${value}\nexport type ${name} = ${library.typeOf(name)}\n`
  })
  if (blocks.length === 0) return 'export {}\n'
  const reason =
    '// Each schema is built in a pure call, so that a bundler can drop those that an app does not use.\n'
  const examples = library.examples.isEmpty() ? [] : [library.examples.printed()]
  return reason + [...library.schemasHead(blocks), ...blocks, ...examples].join('\n')
}
