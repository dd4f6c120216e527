import { ApiRequest } from './api-request.ts'
import type { RequestClass } from './contract.ts'
import type { AnyRequest } from './definition.ts'

/** A request of a class from its parts. It skips the class's own constructor, whose arguments are unknown. */
export function withInput(requestClass: RequestClass, input: object): AnyRequest {
  return Reflect.construct(ApiRequest, [input], requestClass as unknown as new () => AnyRequest)
}
