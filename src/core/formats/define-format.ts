import { andThen } from '../awaitable.ts'
import type { Schema } from '../schema.ts'
import { asFormat } from './format.ts'
import type { Format } from './format.ts'
import { repeatable } from './parts.ts'
import { withBody } from './with-body.ts'
import { seal } from './seal.ts'

interface FormatDefinition<Input, Output> {
  /** Sent as `Content-Type` with a body, and as `Accept` for a reply. */
  contentType?: string
  /** Checks a value before `write` and after `read`. */
  schema?: Schema<Input, Output>
  /** Needed for a request's body, and for a mocked reply. */
  write?(value: Input): BodyInit | Promise<BodyInit>
  /** Needed for a reply, and for a mocked request. The body has arrived, within the timeout and the cap. */
  read?(response: Response): Input | Promise<Input>
}

/**
 * A format of your own.
 *
 * @example
 * const csv = defineFormat({
 *   contentType: 'text/csv',
 *   write: (cells: string[]) => cells.join(','),
 *   read: async (response) => (await response.text()).split(','),
 * })
 */
/* @__NO_SIDE_EFFECTS__ */
export function defineFormat<Input, Output = Input>(
  definition: FormatDefinition<Input, Output>,
): Format<Input, Output> {
  if (!definition.read && !definition.write) throw new TypeError('defineFormat needs read, write or both')
  return asFormat({
    schema: definition.schema,
    contentType: definition.contentType,
    accept: definition.contentType,
    seal,
    isWriteOnly: !definition.read,
    encode(value) {
      if (!definition.write) throw new TypeError('the format has no write()')
      return andThen(definition.write(value), repeatable)
    },
    decode({ response, bytes }) {
      if (!definition.read) throw new TypeError('the format has no read()')
      return definition.read(withBody(response, bytes))
    },
  })
}
