import type { Codec } from '../../core/formats/format.ts'
import { codecOf } from '../../core/formats/json.ts'
import type { RequestClass } from '../../core/request/contract.ts'

/** The success status of a class's spec. The importer writes it only where a mock would choose another. */
export function declaredStatus(definition: RequestClass): number | undefined {
  const status = (definition as { '~status'?: number })['~status']
  // A subclass may add the reply that its spec forgot.
  return definition.response && (status === 204 || status === 205) ? undefined : status
}

/** Whether the importer has marked a reply as one for which its spec has no content. */
export const hasNoContent = (codec: Codec | undefined): boolean => !!codec && '~empty' in codec

/** The status of a reply that has created something. `undefined` leaves it to the reply, as under `byStatus`. */
export const createdStatus = (definition: RequestClass): number | undefined =>
  codecOf(definition.response)?.variants ? undefined : (declaredStatus(definition) ?? 201)
