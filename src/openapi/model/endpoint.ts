import type { Warn } from '../problem.ts'
import { entriesOf, isObject, listOf } from '../read/json.ts'
import type { Operation } from '../read/read-spec.ts'
import type { Declarations } from './declarations.ts'
import { parametersOf } from './parameters.ts'
import type { Parameters } from './parameters.ts'
import { payloadOf } from './payloads.ts'
import type { Payload } from './payloads.ts'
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
  errors: [status: string, Payload][]
}

/** What `2XX` stands for when it is one of several different replies. */
const USUAL_SUCCESSES = ['200', '201', '202', '203', '206', '207']

/** The URLs of a list of servers, with their variables at their defaults. */
export function serverUrls(servers: unknown, warn: Warn): string[] {
  return listOf(servers)
    .filter((server) => typeof server?.url === 'string')
    .map(({ url, variables }) =>
      url.replace(/{([^{}]*)}/g, (written: string, name: string) => {
        const value =
          isObject(variables) && Object.hasOwn(variables, name) ? variables[name]?.default : undefined
        if (value == null) warn(`the server variable "${name}" has no default. Set baseUrl yourself`)
        return value ?? written
      }),
    )
}

function repliesOf({ method, spec }: Operation, schemas: Declarations, warn: Warn): Endpoint['replies'] {
  if (method === 'HEAD') return []
  const responses = entriesOf(spec.responses)
  const listed = responses.filter(([status]) => /^2(\d\d|XX)$/i.test(status))
  const successes = listed.length > 0 ? listed : responses.filter(([status]) => status === 'default')
  const replies: Endpoint['replies'] = successes.map(([status, response]) => [
    status,
    ['204', '205'].includes(status) ? undefined : payloadOf(response, false, schemas, warn),
  ])
  const text = (payload: Payload | undefined) =>
    JSON.stringify(payload, (key, value) =>
      key === 'to' ? value.name : value instanceof RegExp ? `${value}` : value,
    )
  if (new Set(replies.map(([, payload]) => text(payload))).size <= 1) return replies.slice(0, 1)

  const others = USUAL_SUCCESSES.filter((status) => !Object.hasOwn(spec.responses, status))
  return replies.flatMap(([status, payload]) =>
    (/X/i.test(status) ? others : [status]).map((one): Endpoint['replies'][0] => [one, payload]),
  )
}

function errorsOf({ method, spec }: Operation, schemas: Declarations, warn: Warn): Endpoint['errors'] {
  return entriesOf(spec.responses).flatMap(([status, response]): Endpoint['errors'] => {
    if (!/^([1-5](\d\d|XX|xx)|default)$/.test(status)) warn(`"${status}" is not a status, and is left out`)
    if (!/^([3-5](\d\d|XX|xx)|default)$/.test(status) || method === 'HEAD') return []
    const payload = payloadOf(response, false, schemas, warn)
    // An error's body is always read whole.
    const isStream = payload?.format === 'sse' || payload?.format === 'ndjson'
    return payload ? [[status.replace('xx', 'XX'), isStream ? { format: 'text' } : payload]] : []
  })
}

export function endpointOf(
  operation: Operation,
  name: string,
  schemas: Declarations,
  warn: Warn,
): Endpoint | undefined {
  const { method, spec, servers } = operation
  if (method === 'TRACE') return void warn('fetch cannot send TRACE, so it has no class')
  const takesBody = !['GET', 'HEAD'].includes(method)
  if (spec.requestBody && !takesBody) warn(`fetch cannot send a body with ${method}, so it is left out`)
  const parameters = parametersOf(operation, schemas, warn)
  const body = takesBody ? payloadOf(spec.requestBody, true, schemas, warn) : undefined

  return {
    ...parameters,
    name,
    method,
    notes: notesOf({ summary: spec.summary ?? spec.description, deprecated: spec.deprecated }),
    baseUrl: serverUrls(servers, warn)[0],
    body: body && {
      ...body,
      isOptional: spec.requestBody.required !== true && ['json', 'form', 'multipart'].includes(body.format),
    },
    replies: repliesOf(operation, schemas, warn),
    errors: errorsOf(operation, schemas, warn),
  }
}
