import { codecOf } from '../../core/formats/json.ts'
import type { RequestClass } from '../../core/request/contract.ts'

/** The status of a reply that has created something. `undefined` leaves it to the reply, as under `byStatus`. */
export const createdStatus = (definition: RequestClass): number | undefined =>
  codecOf(definition.response)?.variants ? undefined : 201
