// The replies with which the backend refuses a call.
import { declaredError } from '../../../../../core/call/status-error.ts'
import type { Issue } from '../../../../../core/schema.ts'
import type { Endpoint } from '../../../endpoint.ts'
import { badRequest, reply } from '../../../respond.ts'
import { passes, samplerFor } from '../../sampler.ts'
import { shapeOf } from '../../../../shapes/shape.ts'

/** Thrown before anything is changed. */
export class Refusal extends Error {
  readonly status: number

  constructor(status: number, title: string) {
    super(title)
    this.status = status
  }
}

/** The first of these that the class or its group declares by its number. */
export function declaredAmong({ definition, settings }: Endpoint, ...statuses: number[]): number | undefined {
  return (
    statuses.find((status) => status in { ...definition.errors }) ??
    statuses.find((status) => status in { ...settings.errors })
  )
}

/** With the body that the class declares for it, if one can be generated. */
export async function refusalOf(
  endpoint: Endpoint,
  { status, message: title }: Refusal,
  issues: readonly Issue[] = [],
): Promise<unknown> {
  const codec = declaredError(endpoint.definition, endpoint.settings.errors, status)
  const sample = codec && samplerFor(codec, status)
  if (typeof sample !== 'function')
    return Response.json(
      { title, status, message: title, detail: title, ...(issues.length > 0 && { issues }) },
      { status },
    )
  const known = {
    status,
    statusCode: status,
    code: status,
    title,
    message: title,
    detail: title,
    error: title,
  }
  const body: any = await sample(`${status}`, known)
  // FastAPI's own form, from which pages read the message for each field.
  const listsFields = codec!.schema && shapeOf(codec!.schema).at(['detail']).item.names.includes('loc')
  const detail = (issues.length > 0 ? issues : [{ path: [], message: title }]).map(({ path, message }) => ({
    loc: ['body', ...path],
    msg: message,
    type: 'value_error',
  }))
  return reply(
    status,
    listsFields && (await passes(codec!.schema!, { ...body, detail })) ? { ...body, detail } : body,
  )
}

/** The class's own 422 or 400, if it has one. */
export function badBody(endpoint: Endpoint, cause: any): unknown {
  const status = declaredAmong(endpoint, 422, 400)
  return status
    ? refusalOf(endpoint, new Refusal(status, `${cause?.message ?? cause}`), cause?.issues)
    : badRequest(cause)
}
