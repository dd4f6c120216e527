// Checks a sweep's options.
import { aBoolean, aCount, aFunction, checkOptions } from '../../../core/check-options.ts'
import type { Rule } from '../../../core/check-options.ts'
import { isPlain } from '../../../core/values/kinds.ts'
import { aBaseUrl } from '../../mock/endpoint.ts'
import { FAULT_CHOICES, isFault, isRace } from '../faults.ts'
import { NAME_FORM } from '../named-endpoint.ts'
import { ALLOW_FORM, isAllowEntry } from './allow.ts'
import type { SweepOptions } from './types.ts'

const someEndpoints: Rule = [Array.isArray, `a list in which each is a class, or ${NAME_FORM}`]

const RULES: Record<keyof SweepOptions, Rule> = {
  only: someEndpoints,
  skip: someEndpoints,
  thorough: aBoolean,
  strict: aBoolean,
  dryRun: aBoolean,
  parallel: [(count) => Number.isInteger(count) && count >= 1, 'a whole number, 1 or more'],
  faults: [
    (faults) => Array.isArray(faults) && faults.every((fault) => isFault(fault) || isRace(fault)),
    `a list in which each is ${FAULT_CHOICES}, twice, late`,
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
    `a function, or a list in which each is ${ALLOW_FORM}`,
  ],
  timeout: aCount,
  baseUrl: aBaseUrl,
}

/** A call's own options on top of the project's. */
export function optionsOf(defaults: SweepOptions, own: SweepOptions): SweepOptions {
  checkOptions('sweepOptions', defaults, RULES)
  checkOptions('sweep', own, RULES)
  const options = {
    ...defaults,
    ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)),
  }
  return options.strict ? { ...options, thorough: true } : options
}
