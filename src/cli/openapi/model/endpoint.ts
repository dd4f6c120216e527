import type { Warn } from '../../../testing/problem.ts'
import { entriesOf } from '../read/json.ts'
import type { Json } from '../read/json.ts'
import type { Operation } from '../read/read-spec.ts'
import type { Declarations } from './declarations.ts'
import { parametersOf } from './parameters.ts'
import type { Parameters } from './parameters.ts'
import { payloadOf } from './payloads.ts'
import type { Payload } from './payloads.ts'
import { subschemas } from './schema-graph.ts'
import { isSameUrl, serversOf } from './servers.ts'
import type { Server } from './servers.ts'
import { notesOf } from './shape.ts'
import type { Notes } from './shape.ts'

/** All that the class of one operation says. */
export interface Endpoint extends Parameters {
  name: string
  method: string
  notes: Notes
  baseUrl: string | undefined
  body: Payload | undefined
  /** One entry if all success statuses read alike. */
  replies: [status: string, Payload | undefined][]
  /** The success status, where a mock would otherwise answer with one that the spec does not list. */
  status: string | undefined
  errors: [status: string, Payload | undefined][]
}

/** Where the spec was fetched, and the server of the group. */
interface Hosts {
  url: URL | undefined
  group: Server | undefined
}

/** What `2XX` stands for when it is one of several different replies. */
const USUAL_SUCCESSES = ['200', '201', '202', '203', '206', '207']

const NO_CONTENT: Payload = { format: 'auto', isEmpty: true }

const SOUNDS_LIKE_ERROR = /error|fail|problem|unexpected|fault\b(?<!default)/i

/** Where `default` is the only response, it may describe either the reply or the errors. */
function describesErrors({ description, content, 'x-shared': shared }: Json): boolean {
  const names = entriesOf(content).map(([, media]) => media?.schema?.$ref)
  return [description, shared?.name, ...names].some(
    (text) => typeof text === 'string' && SOUNDS_LIKE_ERROR.test(text) && !/success/i.test(text),
  )
}

function repliesOf({ method, spec }: Operation, schemas: Declarations, warn: Warn): Endpoint['replies'] {
  if (method === 'HEAD') return []
  const responses = entriesOf(spec.responses)
  const listed = responses.filter(([status]) => /^2(\d\d|XX)$/i.test(status))
  const fallback = responses.filter(([status]) => status === 'default')
  const isErrorsOnly = listed.length === 0 && fallback.some(([, response]) => describesErrors(response))
  const successes = listed.length > 0 || isErrorsOnly ? listed : fallback
  const replies: Endpoint['replies'] = successes.map(([status, response]) => [
    status,
    ['204', '205'].includes(status) ? undefined : payloadOf(response, false, schemas, warn),
  ])

  // A reply that the spec does not describe is read by its content type. Nobody sends a GET for no reply, and servers
  // such as NestJS list a 200 or a 201 with no content for whatever a handler returns.
  const wantsReply = method === 'GET' || method === 'QUERY' || isErrorsOnly
  const isUndescribed = ([status, payload]: Endpoint['replies'][0]): boolean =>
    !payload && (/^20[01]$/.test(status) || (wantsReply && /^(2XX|default)$/i.test(status)))
  const isSilent =
    replies.every(([, payload]) => !payload) &&
    (replies.length === 0 ? wantsReply : replies.some(isUndescribed))
  if (isSilent) return [['200', NO_CONTENT]]

  const text = (payload: Payload | undefined) =>
    JSON.stringify(payload && { ...payload, examples: undefined, shared: undefined }, (key, value) =>
      key === 'to'
        ? value.name
        : key === 'examples'
          ? undefined
          : value instanceof RegExp
            ? `${value}`
            : value,
    )
  if (new Set(replies.map(([, payload]) => text(payload))).size <= 1) return replies.slice(0, 1)

  const others = USUAL_SUCCESSES.filter((status) => !Object.hasOwn(spec.responses, status))
  return replies.flatMap((reply) => {
    const payload = isUndescribed(reply) ? NO_CONTENT : reply[1]
    return (/X/i.test(reply[0]) ? others : [reply[0]]).map((one): Endpoint['replies'][0] => [one, payload])
  })
}

function statusOf({ method, spec }: Operation, replies: Endpoint['replies']): string | undefined {
  const listed = entriesOf(spec.responses).flatMap(([status]) =>
    /^2(\d\d|XX)$/i.test(status) ? [status] : [],
  )
  if (replies.length > 1 || listed.some((status) => /X/i.test(status))) return undefined
  // The mock backend may take any POST for a create.
  const usual = [replies[0]?.[1] ? '200' : '204', ...(method === 'POST' ? ['201'] : [])]
  return usual.every((status) => listed.includes(status)) ? undefined : listed[0]
}

/** Some specs give every operation a body, which for a GET is an object with no fields. */
function isEmptyBody({ content }: Json, { graph }: Declarations): boolean {
  return entriesOf(content).every(([, media]) => {
    const facts = graph.merged(media?.schema)
    return (
      facts.some(({ type }) => type === 'object') &&
      facts.every((fact) => subschemas(fact).every((part) => !part))
    )
  })
}

/** A class's own base URL beats `api.with()`, so it has one only where the group's will not do. */
function baseUrlOf({ servers }: Operation, { url, group }: Hosts, warn: Warn): string | undefined {
  const own = serversOf(servers, url, warn)
  if (!own[0] || own.some((server) => group && isSameUrl(server.url, group.url))) return undefined
  warn(
    `its server is ${own[0].url}, which beats api.with({ baseUrl }). To redirect it, give the call a baseUrl`,
  )
  return own[0].url
}

function errorsOf({ method, spec }: Operation, schemas: Declarations, warn: Warn): Endpoint['errors'] {
  return entriesOf(spec.responses).flatMap(([status, response]): Endpoint['errors'] => {
    if (!/^([1-5](\d\d|XX|xx)|default)$/.test(status)) warn(`"${status}" is not a status, and is left out`)
    if (!/^([3-5](\d\d|XX|xx)|default)$/.test(status)) return []
    const payload = method === 'HEAD' ? undefined : payloadOf(response, false, schemas, warn)
    // A `default` that stands alone describes the reply.
    if (!payload && status === 'default' && !Object.keys(spec.responses).some((one) => one.startsWith('2')))
      return []
    // An error's body is always read whole.
    const isStream = payload?.format === 'sse' || payload?.format === 'ndjson'
    return [[status.replace('xx', 'XX'), isStream ? { format: 'text' } : payload]]
  })
}

export function endpointOf(
  operation: Operation,
  name: string,
  schemas: Declarations,
  hosts: Hosts,
  warn: Warn,
): Endpoint | undefined {
  const { method, spec } = operation
  if (method === 'TRACE') return void warn('fetch cannot send TRACE, so it has no class')
  const takesBody = !['GET', 'HEAD'].includes(method)
  if (spec.requestBody && !takesBody && !isEmptyBody(spec.requestBody, schemas))
    warn(`fetch cannot send a body with ${method}, so it is left out`)
  const parameters = parametersOf(operation, schemas, warn)
  const body = takesBody ? payloadOf(spec.requestBody, true, schemas, warn) : undefined
  const baseUrl = baseUrlOf(operation, hosts, warn)
  const replies = repliesOf(operation, schemas, warn)

  return {
    ...parameters,
    name,
    method,
    notes: notesOf({ summary: spec.summary, description: spec.description, deprecated: spec.deprecated }),
    baseUrl,
    body: body && {
      ...body,
      isOptional: spec.requestBody.required !== true && ['json', 'form', 'multipart'].includes(body.format),
    },
    replies,
    status: statusOf(operation, replies),
    errors: errorsOf(operation, schemas, warn),
  }
}
