// A call's input as a flat list of fields, by which two calls are compared.
import { kindOfType } from '../../core/formats/auto.ts'
import { secrecyOf } from '../../core/masking/names.ts'
import type { Definition } from '../../core/request/definition.ts'
import { isCredential } from '../../core/masking/credentials.ts'
import { isUndeclaredCredential } from './declared.ts'
import { headerIn, textIn } from './exchange.ts'
import type { Message } from './exchange.ts'
import { isMultipart, partsIn } from './parts.ts'
import type { Candidate } from './route-index.ts'
import { hasStandIn } from './stand-ins.ts'

interface Field {
  names: string[]
  /** As JSON. */
  value: string
  isFile?: boolean
}

export interface Input {
  /** By path, such as `query.page` or `body.tags.0`. */
  fields: Map<string, Field>
  /** False where the recording lacks the body. */
  knowsBody: boolean
}

/** A query's pairs as they were written, without the credentials that auth has added. */
export function ownPairs(definition: Definition, search: string): string[] {
  return search
    .split('&')
    .filter((pair) =>
      [...new URLSearchParams(pair).keys()].some((name) => !isUndeclaredCredential(definition, name)),
    )
}

function ofPairs(part: string, pairs: Iterable<[string, string | { name: string }]>): Field[] {
  const counts = new Map<string, number>()
  return Array.from(pairs, ([name, value]) => {
    const count = counts.get(name) ?? 0
    counts.set(name, count + 1)
    const isFile = typeof value !== 'string'
    return {
      names: [part, name, ...(count ? [`${count}`] : [])],
      value: JSON.stringify(isFile ? value.name : value),
      isFile,
    }
  })
}

function ofJson(value: unknown, names: string[]): Field[] {
  const entries = typeof value === 'object' && value ? Object.entries(value) : []
  return entries.length > 0
    ? entries.flatMap(([key, item]) => ofJson(item, [...names, key]))
    : [{ names, value: JSON.stringify(value) }]
}

/** A long number becomes text, so that two ids that a double cannot tell apart still differ. */
const parseExactly = (text: string): unknown =>
  JSON.parse(
    text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
      /^-?\d{16,}$/.test(token) ? `"${token}"` : token,
    ),
  )

function ofBody(request: Message): Field[] | undefined {
  if (isMultipart(request)) return partsIn(request) && ofPairs('body', partsIn(request)!)
  // Bytes are not compared, because a recording holds a request's body as text.
  const text = textIn(request)
  if (!text) return text === undefined ? undefined : []
  const type = headerIn(request, 'content-type') ?? ''
  if (type.includes('x-www-form-urlencoded')) return ofPairs('body', new URLSearchParams(text))
  try {
    if (kindOfType(type) === 'json') return ofJson(parseExactly(text), ['body'])
  } catch {
    // It is compared as text.
  }
  return ofJson(text, ['body'])
}

export function inputOf({ endpoint: { definition }, matched }: Candidate, request: Message): Input {
  const body = ofBody(request)
  const query = new URLSearchParams(ownPairs(definition, matched.search).join('&'))
  const fields = [
    ...ofPairs('params', Object.entries(matched.params)),
    ...ofPairs('query', query),
    ...(body ?? []),
  ]
  const pathOf = ({ names }: Field): string =>
    names.map((name) => (name.includes('.') ? JSON.stringify(name) : name)).join('.')
  return { fields: new Map(fields.map((field) => [pathOf(field), field])), knowsBody: !!body }
}

/** An input without the fields of its query and body that have these names, or these paths such as `meta.time`. */
export function without(ignored: readonly string[], input: Input): Input {
  const isIgnored = ({ names: [part, ...names] }: Field): boolean => {
    const path = `.${names.join('.').replace(/\[([^[\]]*)]/g, '.$1')}.`
    return (
      part !== 'params' &&
      ignored.some((name) => names.includes(name) || `.${part}${path}`.includes(`.${name}.`))
    )
  }
  return { ...input, fields: new Map([...input.fields].filter(([, field]) => !isIgnored(field))) }
}

/** Whether a class has a body that the recording cannot show. */
export const lacksInput = (candidate: Candidate, request: Message): boolean =>
  !!candidate.endpoint.definition.body && !ofBody(request)

export const MATCHES_ANY_BODY =
  'was recorded without a request body that can be compared, so on replay it matches any body'

/** Equal for equal inputs, whatever the order of their keys. */
export function keyOf({ fields, knowsBody }: Input): string {
  return JSON.stringify([knowsBody, Array.from(fields, ([path, { value }]) => `${path}=${value}`).toSorted()])
}

/** The paths at which a call differs from a recorded one. What was masked, or not recorded, fits anything. */
export function differences(sent: Input, recorded: Input): string[] {
  return [...new Set([...sent.fields.keys(), ...recorded.fields.keys()])].filter((path) => {
    const [ours, theirs] = [sent.fields.get(path), recorded.fields.get(path)]
    const { names } = (ours ?? theirs)!
    // An empty object is all that is left of one whose fields are ignored.
    const isHollow = (ours ?? theirs)!.value === '{}' && !(ours && theirs) && names.length === 1
    if (
      isHollow ||
      ours?.value === theirs?.value ||
      (names[0] === 'body' && !(sent.knowsBody && recorded.knowsBody))
    )
      return false
    // Chrome leaves `Authorization` out of what it exports.
    return theirs
      ? !(ours && hasStandIn(theirs.value, names))
      : !(names[0] === 'params' && secrecyOf(names.at(-1)!) === 'surely')
  })
}

/** A field's value for a message. */
export function shownAt({ fields }: Input, path: string): string {
  const field = fields.get(path)
  if (!field) return 'absent'
  const names = field.names.filter((name) => !/^\d+$/.test(name))
  const isHidden = isCredential(field.value.replace(/^"|"$/g, ''), names, { isSent: true })
  return isHidden ? 'a credential' : field.value.length > 60 ? `${field.value.slice(0, 59)}…` : field.value
}
