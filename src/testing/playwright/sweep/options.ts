// Checks a sweep's options.
import { aBoolean, aCount, aFunction, checkOptions } from '../../../core/check-options.ts'
import type { Rule } from '../../../core/check-options.ts'
import { isPlain } from '../../../core/values/kinds.ts'
import { aBaseUrl } from '../../mock/endpoint.ts'
import { FAULT_CHOICES, isFault } from '../faults.ts'
import { NAME_FORM } from '../named-endpoint.ts'
import { KINDS } from './judge/verdict.ts'
import type { SweepOptions } from './types.ts'

const someEndpoints: Rule = [Array.isArray, `a list in which each is a class, or ${NAME_FORM}`]
const isAllowEntry = (entry: unknown): boolean =>
  typeof entry === 'string' && new RegExp(`^[A-Z]+ .* (${KINDS.join('|')})$`).test(entry)

const RULES: Record<keyof SweepOptions, Rule> = {
  only: someEndpoints,
  skip: someEndpoints,
  thorough: aBoolean,
  faults: [
    (faults) => Array.isArray(faults) && faults.every(isFault),
    `a list in which each is ${FAULT_CHOICES}`,
  ],
  bodies: [isPlain, 'an object of bodies by status'],
  busy: [
    (value) => /string|function/.test(typeof value) || value instanceof RegExp,
    'a selector, a RegExp or a function',
  ],
  says: [(value) => typeof value === 'string' || value instanceof RegExp, 'a CSS selector or a RegExp'],
  check: aFunction,
  allow: [
    (value) => typeof value === 'function' || (Array.isArray(value) && value.every(isAllowEntry)),
    `a function, or a list in which each is an endpoint and one of ${KINDS.join(', ')}, such as 'GET /me silent'`,
  ],
  timeout: aCount,
  baseUrl: aBaseUrl,
}

/** A call's own options on top of the project's. */
export function optionsOf(defaults: SweepOptions, own: SweepOptions): SweepOptions {
  checkOptions('sweepOptions', defaults, RULES)
  checkOptions('sweep', own, RULES)
  return {
    ...defaults,
    ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)),
  }
}
