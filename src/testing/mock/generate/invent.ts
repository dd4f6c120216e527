// Builds a value for a JSON Schema. The walk is our own, because a large spec's schemas reach each other without
// end, and need a budget. The faker makes the single values.
import { generateSync } from 'json-schema-faker'
import { choicesOf } from '../../../core/formats/json-schema.ts'
import { isPlain } from '../../../core/values/kinds.ts'
import { textOf } from '../../../core/values/text.ts'
import { Shape } from '../../shapes/shape.ts'
import { OWN_ID, withDistinctIds } from './distinct-ids.ts'
import { leavesOf, valueAt } from './overlay.ts'
import { personalFields } from './people.ts'
import { fitsText, fitsWholeNumber, hash, matches, plausible, sentence } from './plausible.ts'
import { TEXT_FORMATS } from './text-formats.ts'
import { withTrueTotals } from './totals.ts'

/** What a caller wants in a value. It chooses the branches of unions, the fields and the lengths of lists. */
export interface Wish {
  value: unknown
  /** Its values must be in the result, and its lists' items get only the other fields that they need. */
  isBinding?: boolean
  /** It is the first of its kind, so its emails and user names need no number to tell them from those of others. */
  isFirst?: boolean
  /** For a message: a path in `value`, as the caller has spelt it. */
  spell?: (path: string) => string
}

export interface Try {
  seed: number
  /** From 0. Later tries leave out more, and the last ones trust only the faker. */
  attempt: number
  /** The JSON pointers at which an example, or an optional field, has failed. */
  refused: Set<string>
  wish?: Wish | undefined
  /** The status of the error whose body this is. */
  errorStatus?: number | undefined
}

type Node = Record<string, any>

/** Past this many values, or this depth, only what is required is added. */
const BUDGET = 400
const FULL_DEPTH = 4
const MAX_DEPTH = 40
const PLAUSIBLE_TRIES = 24

/** A list's count and its link to more agree with the list beside them. */
function agreeing(object: Node, isNullable: (name: string) => boolean): Node {
  const lists = Object.values(object).filter(Array.isArray)
  const counted = withTrueTotals(object)
  if (lists.length !== 1) return counted
  const entries = Object.entries(counted).map(([name, value]) => {
    if (typeof value === 'boolean' && /^has_?(more|next)/i.test(name)) return [name, false]
    return [name, /^(next|prev)/i.test(name) && isNullable(name) ? null : value]
  })
  return Object.fromEntries(entries)
}

const typeOf = (value: unknown): string =>
  value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value

const isNumber = (type: unknown): boolean => type === 'integer' || type === 'number'

/** ASP.NET says that each number may also be text with a pattern of digits, but it sends the number. */
const spellsNumber = ({ pattern }: Node): boolean =>
  !!pattern && matches(pattern, '1') && !matches(pattern, 'a')

function withoutSpeltNumbers(options: Shape[]): Shape[] {
  if (!options.some(({ own }) => isNumber(own.type))) return options
  return options.filter(({ own }) => own.type !== 'string' || !spellsNumber(own))
}

/** The fields that tell an object from others of its kind. Beside an `id`, a `teamId` is another object's. */
function identifiersAmong(names: string[]): string[] {
  const hasOwnId = names.some((name) => OWN_ID.test(name))
  return names.filter(
    (name) =>
      /^_?(id|uuid|guid|slug|key|code|sku|number)$/i.test(name) || (!hasOwnId && /(Id|ID|_id)$/.test(name)),
  )
}

/** Text that differs where two wishes do. Empty if nothing is wished for. */
function fingerprintOf(wanted: unknown): string {
  const leaves = leavesOf(wanted).filter((path) => path.length > 0 && valueAt(wanted, path) !== undefined)
  return leaves
    .map((path) => `${path.join('/')}=${textOf(valueAt(wanted, path))}`)
    .toSorted()
    .join()
}

/** How well one option of a union suits a wish. A discriminator counts most. */
function suitability(option: Shape, wanted: unknown): number {
  const types = option.facts
    .flatMap(({ type }) => type ?? [])
    .map((type) => type.replace('integer', 'number'))
  if (types.length > 0 && !types.includes(typeOf(wanted))) return -Infinity
  if (!isPlain(wanted)) return 0
  return Object.entries(wanted).reduce((score, [name, value]) => {
    const field = option.at([name]).facts
    const allowed = field.flatMap((one) => choicesOf(one) ?? [])
    return score + (allowed.length === 0 ? Math.sign(field.length) : allowed.includes(value) ? 2 : -1000)
  }, 0)
}

/** The faker ends an open range at 1,000 or -1,000, even where the range starts beyond that. */
function withBothEnds(leaf: Node): Node {
  const [low, high] = [leaf.minimum ?? leaf.exclusiveMinimum + 1, leaf.maximum ?? leaf.exclusiveMaximum - 1]
  if (low > 1000 && Number.isNaN(high)) return { ...leaf, maximum: low + 100 }
  return high < -1000 && Number.isNaN(low) ? { ...leaf, minimum: high - 100 } : leaf
}

/** The faker puts a format before a pattern, though the pattern may be narrower, as that of a UUID's version is. */
function fromFaker(leaf: Node, seed: number): unknown {
  const value = generateSync(withBothEnds(leaf), { seed })
  const { format, ...unformatted } = leaf
  const missesPattern = format && leaf.pattern && typeof value === 'string' && !matches(leaf.pattern, value)
  if (missesPattern) return generateSync(unformatted, { seed })
  const known = TEXT_FORMATS.get(format)
  if (!known || typeof value !== 'string' || known.pattern.test(value)) return value
  return fitsText(leaf, known.make(seed)) ? known.make(seed) : value
}

export function invent(root: Node, { seed, attempt, refused, wish, errorStatus }: Try): unknown {
  const roll = (path: string, sides: number): number => hash(`${seed}${path}`) % sides
  const isPlausible = attempt < PLAUSIBLE_TRIES
  const isNull = (node: Node): boolean => node.type === 'null' || node.const === null
  let made = 0
  let examplesUsed = 0
  /** The schemas of the texts that were chosen by their field's name, and so may be chosen again. */
  const guessed = new Map<string, Node>()
  /** The identifiers of overridden objects, each with the fingerprint of those overrides. */
  const identifiers = new Map<string, string>()
  const addresses = new Set<string>()

  /** An email or a user name, with a number if another person may have the same. */
  function distinct(address: string, path: string, fingerprint = ''): string {
    const mayBeTaken = addresses.has(address) || fingerprint || (wish && !wish.isFirst)
    addresses.add(address)
    const numbered = address.replace(/(?=@)|$/, `${roll(`${fingerprint}${path}`, 1_000_000)}`)
    return mayBeTaken && fitsText(guessed.get(path)!, numbered) ? numbered : address
  }

  function optionOf(options: Shape[], path: string, isLean: boolean, wanted: unknown): Shape {
    // When it is time to stop, `null` or a scalar does. Until then, anything else shows more.
    const natural = withoutSpeltNumbers(options)
    const ending = natural.filter(({ own }) => own.type && !/object|array/.test(own.type))
    const usual = isLean ? ending : natural.filter(({ own }) => !isNull(own) && own.const !== '')
    const scores = wanted === undefined ? [] : options.map((option) => suitability(option, wanted))
    const best = options.filter((_, index) => scores[index] === Math.max(...scores))
    const pool = [best, usual].find(({ length }) => length > 0) ?? options
    return pool[roll(path, pool.length)]!
  }

  function objectOf(shape: Shape, path: string, depth: number, isLean: boolean, wanted: unknown): Node {
    const wishes = new Map(isPlain(wanted) ? Object.entries(wanted) : [])
    const { required = [], additionalProperties: rest } = shape.own
    const isWanted = (name: string): boolean =>
      !isLean && !refused.has(`${path}/${name}`) && (attempt < 8 || roll(`?${path}${name}`, attempt) < 4)
    const names = new Set([
      ...shape.names.filter(
        (name) =>
          required.includes(name) ||
          (wishes.get(name) !== undefined && !refused.has(`${path}/${name}`)) ||
          isWanted(name),
      ),
      ...required,
    ])
    if (names.size === 0 && wishes.size === 0 && !isLean && Object.keys(Object(rest)).length > 0)
      names.add(`${make(shape.otherNames, `${path}/key`, depth)}`)
    const fingerprint = wish?.isBinding ? fingerprintOf(wanted) : ''
    if (fingerprint)
      for (const name of identifiersAmong([...names])) identifiers.set(`${path}/${name}`, fingerprint)
    const entries = []
    for (const name of names)
      entries.push([name, make(shape.member(name), `${path}/${name}`, depth + 1, wishes.get(name))])
    const object = Object.fromEntries(entries)
    for (const { name, part, text } of personalFields(object, wishes)) {
      const place = `${path}/${name}`
      const leaf = guessed.get(place)
      // A `lastLogin` may be a time.
      if (!leaf || (leaf.format && leaf.format !== part)) continue
      const agreed = fitsText(leaf, text) ? text : object[name]
      object[name] = part === 'email' || part === 'handle' ? distinct(agreed, place, fingerprint) : agreed
    }
    return isPlausible ? agreeing(object, (name) => shape.at([name]).mayBe('null')) : object
  }

  function arrayOf(shape: Shape, path: string, depth: number, isLean: boolean, wanted: unknown): unknown[] {
    const { prefixItems, minItems = 0, maxItems = Infinity } = shape.own
    const wishes = Array.isArray(wanted) ? wanted : undefined
    const length = wishes?.length ?? prefixItems?.length ?? (isLean ? 0 : depth > 1 ? 1 : 2 + roll(path, 2))
    const examplesBefore = examplesUsed
    const values = []
    for (let index = 0; index < Math.min(maxItems, Math.max(minItems, length)); index++) {
      values.push(
        make(
          shape.itemAt(index),
          `${path}/${index}`,
          wishes && wish?.isBinding ? FULL_DEPTH + depth + 1 : depth + 1,
          wishes?.[index],
        ),
      )
    }
    if (wishes || prefixItems || examplesUsed === examplesBefore) return values
    const mayChange = (index: number, place: readonly string[]): boolean =>
      !refused.has([path, index, ...place].join('/')) && !shape.item.at(place).facts.some(choicesOf)
    return withDistinctIds(values, mayChange, /(\bids|Ids|IDs|_ids)$/.test(path))
  }

  function make(given: Shape, path: string, depth: number, wanted?: unknown): unknown {
    if (depth > MAX_DEPTH) throw new RangeError('the schema requires itself without end')
    const isLean = ++made > BUDGET || depth > FULL_DEPTH
    const shape = given.settled((options, hops) => optionOf(options, `${hops}${path}`, isLean, wanted))
    const { examples, ...node } = shape.own
    const example = isPlausible && !refused.has(path) ? examples?.[roll(path, examples.length)] : undefined
    // Values that are made on request must differ from each other, at least in their ids.
    const isTooAlike = wish && (typeof example === 'object' || /id$/i.test(path) || identifiers.has(path))
    if (example !== undefined && !isTooAlike) {
      examplesUsed++
      return structuredClone(example)
    }
    if ('const' in node) return node.const
    if (node.enum) return node.enum.includes(wanted) ? wanted : node.enum[roll(path, node.enum.length)]

    const types = [node.type ?? (node.properties ? 'object' : 'string')].flat()
    const type =
      (isLean && wanted === undefined && types.includes('null')
        ? 'null'
        : types.find((one) =>
            types.some(isNumber) && spellsNumber(node) ? isNumber(one) : one !== 'null',
          )) ?? 'null'
    if (type === 'object') return objectOf(shape, path, depth, isLean, wanted)
    if (type === 'array') return arrayOf(shape, path, depth, isLean, wanted)
    if (node.format === 'binary') return new File([sentence(path)], 'sample.txt', { type: 'text/plain' })
    return scalarOf({ ...node, type }, path)
  }

  function scalarOf(leaf: Node, path: string): unknown {
    const fingerprint = identifiers.get(path)
    const ownSeed = fingerprint ? hash(`${seed}${fingerprint}`) : seed
    // The root counts as refused from the start, but an error that is one text must still say which it is.
    const mayGuess = isPlausible && (!refused.has(path) || (errorStatus && attempt === 0))
    const better = mayGuess ? plausible(leaf, path, ownSeed, errorStatus) : undefined
    if (better === undefined) return fromFaker(leaf, hash(`${ownSeed}${attempt}${path}`))
    // Plausible values are so few that a list of fixtures would soon repeat one.
    const rare = 1 + (hash(`${ownSeed}${path}`) % 999_999_999)
    if (typeof better === 'number') return fingerprint && fitsWholeNumber(leaf, rare) ? rare : better
    if (fingerprint && /^[a-z]+$/.test(better) && fitsText(leaf, `${better}${rare}`))
      return `${better}${rare}`
    guessed.set(path, leaf)
    // An email in an object waits for the name beside it.
    return better.includes('@') && /\/\d+$/.test(path) ? distinct(better, path) : better
  }

  return make(new Shape([root], root), '', 0, wish?.value)
}
