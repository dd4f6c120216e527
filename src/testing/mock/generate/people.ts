// Makes the names and the email in one object those of one person.
import type { Values } from '../../../core/values/kinds.ts'
import { plainName } from './names.ts'

const PARTS = {
  email: /email(address)?$/,
  first: /(first|given)name$/,
  last: /(last|family|sur)name$/,
  handle: /username$|login$/,
  full: /(full|display)?name$/,
}
export type Part = keyof typeof PARTS

/** The fields of each person, who are told apart by a prefix, as in `authorName` and `authorEmail`. */
function peopleIn(object: Values): Map<Part, string>[] {
  const people = new Map<string, Map<Part, string>>()
  for (const name of Object.keys(object)) {
    const plain = plainName(name)
    const [part, ending] = Object.entries(PARTS).find(([, one]) => one.test(plain)) ?? []
    if (!ending || typeof object[name] !== 'string') continue
    const prefix = plain.replace(ending, '')
    people.set(prefix, (people.get(prefix) ?? new Map()).set(part, name))
  }
  return [...people.values()]
}

const capitalised = (word: string): string => word[0]!.toUpperCase() + word.slice(1)
const asciiOf = (word: string): string => word.normalize('NFKD').replace(/[^a-z\d]/gi, '')

/** The first and the last name, as far as a field tells them. */
function namesIn(part: Part, text: unknown): (string | undefined)[] {
  if (typeof text !== 'string') return []
  if (part === 'first') return [text]
  if (part === 'last') return [undefined, text]
  const words =
    part === 'full'
      ? text.match(/\S+/g)
      : text
          .split('@')[0]!
          .match(/\p{L}+/gu)
          ?.map(capitalised)
  return [words?.[0], words?.slice(1).at(-1)]
}

/** What each field that names a person should hold. The values in `given` come before the object's own. */
export function personalFields(
  object: Values,
  given: Map<string, unknown>,
): { name: string; part: Part; text: string }[] {
  return peopleIn(object).flatMap((fields) => {
    const parts = (['first', 'last', 'full', 'handle', 'email'] as const).filter((part) => fields.has(part))
    const told = [
      ...parts.map((part) => namesIn(part, given.get(fields.get(part)!))),
      ...parts.map((part) => namesIn(part, object[fields.get(part)!])),
    ]
    const [first, last] = [0, 1].map((index) => told.find((names) => names[index])?.[index])
    const mailbox = [first, last].map((word) => asciiOf(word ?? '')).filter(Boolean)
    const texts = {
      first,
      last,
      full: [first, last].filter(Boolean).join(' '),
      handle: asciiOf(first ?? ''),
      email: mailbox.length > 0 ? `${mailbox.join('.').toLowerCase()}@example.com` : undefined,
    }
    return parts.map((part) => {
      const name = fields.get(part)!
      return { name, part, text: texts[part] || (object[name] as string) }
    })
  })
}
