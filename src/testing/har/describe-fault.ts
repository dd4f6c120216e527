import { secrecyOf } from '../../core/masking/names.ts'
import type { Fault } from './inspect.ts'
import { maskCall, maskers } from './mask-call.ts'
import type { Subject } from './mask-call.ts'
import { standIns } from './stand-ins.ts'

/** Takes out of any text the credentials that one call holds. */
export function scrubberFor(subject: Subject): (text: string) => string {
  const stock = standIns()
  maskCall(subject, stock)
  const { scrub } = maskers(stock, subject, { isSent: true })
  return (text) => scrub(text).replace(/masked-\d+/g, '***')
}

/** A fault that is safe to print. Some schema libraries quote the value, which is cut here. */
export function withoutValues(fault: Fault, scrub: (text: string) => string): Fault {
  const isSecret = fault.at.split('.').some((name) => secrecyOf(name) === 'surely')
  const message = fault.message.replace(/,? \(?(but received|received|was) ["'{[\d-].*/is, '')
  return {
    ...fault,
    at: scrub(fault.at),
    message: isSecret && /["'`]|\d{3}/.test(message) ? 'fails its schema' : scrub(message).slice(0, 200),
  }
}
