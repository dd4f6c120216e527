import { STATUS_CODES } from 'node:http'
import type { MergedSettings } from '../../../core/call/settings.ts'
import type { Codec } from '../../../core/formats/format.ts'
import { codecOf } from '../../../core/formats/json.ts'
import { styleBehind } from '../../../core/formats/read-pairs.ts'
import type { Definition } from '../../../core/request/definition.ts'
import { isUnchecked } from '../../../core/schema.ts'
import { hinted } from '../hints.ts'
import type { Json } from '../read/json.ts'
import { contentOf } from './content.ts'
import { parametersOf } from './parameters.ts'
import type { Context } from './parameters.ts'

/** The responses that a format stands for. `headers` are those that a `withHeaders` around it has added. */
function responsesOf(
  status: string,
  codec: Codec | undefined,
  context: Context,
  headers: Json = {},
): [string, Json][] {
  const { components, name, warn } = context
  if (codec?.wraps) {
    const schema =
      codec.wraps.headers &&
      components.of(codec.wraps.headers, {
        subject: 'each header of its reply',
        name: `${name}Headers`,
        isSent: false,
        warn,
      })
    const added = (components.fieldsOf(schema) ?? []).map((field) => [
      field.name,
      { required: field.required, schema: field.schema },
    ])
    return responsesOf(status, codec.wraps.codec, context, { ...headers, ...Object.fromEntries(added) })
  }
  if (codec?.variants)
    return Object.entries(codec.variants).flatMap(([own, variant]) =>
      responsesOf(own, variant, context, headers),
    )

  const isError = !status.startsWith('2')
  const content = contentOf(
    codec,
    {
      subject: isError ? `its ${status} error` : 'its reply',
      name: `${name}${isError ? 'Error' : 'Reply'}`,
      isSent: false,
    },
    context,
  )
  const description = STATUS_CODES[status] ?? 'An error'
  return [[status, { description, headers: Object.keys(headers).length > 0 ? headers : undefined, content }]]
}

async function isOptional({ schema }: Codec): Promise<boolean> {
  return !!schema && !isUnchecked(schema) && !(await schema['~standard'].validate(undefined)).issues
}

export async function operationOf(
  definition: Definition,
  settings: MergedSettings,
  pathNames: string[],
  context: Context,
): Promise<Json> {
  const { name } = context
  const body = codecOf(definition.body)
  const parameters = parametersOf(definition, settings, pathNames, context)
  const errors = Object.entries({ ...settings.errors, ...definition.errors })
  return {
    operationId: name,
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: body && {
      required: !(await isOptional(body)),
      content: contentOf(body, { subject: 'its body', name: `${name}Body`, isSent: true }, context),
    },
    responses: Object.fromEntries([
      ...errors.flatMap(([status, payload]) => responsesOf(status, codecOf(payload), context)),
      // A class takes any 2xx, and a spec must name one.
      ...responsesOf(
        definition.response || definition.method === 'HEAD' ? '200' : '204',
        codecOf(definition.response),
        context,
      ),
    ]),
    ...hinted({ queryStyle: definition.query && styleBehind(settings.serializeQuery) }),
  }
}
