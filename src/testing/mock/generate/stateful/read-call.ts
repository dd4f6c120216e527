// Reads all of a request that takes waiting, so that the roles need not.
import { codecOf } from '../../../../core/formats/json.ts'
import { readPairs } from '../../../../core/formats/read-pairs.ts'
import { isDeclaredSecret } from '../../../../core/masking/names.ts'
import { tagOf } from '../../../../core/values/kinds.ts'
import type { Values } from '../../../../core/values/kinds.ts'
import { withKeysOf } from '../../../shapes/keys.ts'
import { jsonSchemaOf } from '../../../shapes/shape-of.ts'
import type { Endpoint } from '../../endpoint.ts'
import { restoreInput } from '../../restore.ts'
import type { Matched } from '../../route.ts'
import { bodyShapes } from './app-keys.ts'
import type { Declared } from './describe/description.ts'
import type { Visit } from './roles/call.ts'
import { readUploads } from './store/files.ts'

/** The body as it was sent, and as its schema gives it. Only a form's text is read as the types that it stands for. */
export async function bodiesOf(
  endpoint: Endpoint,
  request: Request,
  isKept: boolean,
): Promise<Pick<Visit, 'body' | 'uploads'> & { parsed: unknown }> {
  const read = await endpoint.readBody(request)
  const parsed = withKeysOf('wire', bodyShapes(endpoint.definition), await endpoint.validateBody(read))
  const { schema, fields } = codecOf(endpoint.definition.body) ?? {}
  const type = request.headers.get('content-type') ?? ''
  const whole =
    isKept && tagOf(read) === 'ReadableStream'
      ? await new Response(read as ReadableStream).arrayBuffer()
      : read
  const body = schema && fields ? await restoreInput(schema, whole, true) : whole
  return { body, parsed, uploads: isKept ? await readUploads(body, type) : new Map() }
}

/** The query in the types of its schema, if a rule is to get it. */
export async function typedQuery(
  { definition, settings }: Endpoint,
  { query, search }: Matched,
  { where, sent }: Declared,
): Promise<Values> {
  const schema = where || sent ? definition.query : undefined
  if (!schema) return Object.fromEntries(query)
  return (await restoreInput(
    schema,
    readPairs(search, schema, settings.serializeQuery, jsonSchemaOf),
    true,
  )) as Values
}

/** A credential in a query asks for nothing. */
export const withoutCredentials = (
  query: URLSearchParams,
  isToken: (value: string) => boolean,
): URLSearchParams =>
  new URLSearchParams([...query].filter(([key, value]) => !isDeclaredSecret(key) && !isToken(value)))
