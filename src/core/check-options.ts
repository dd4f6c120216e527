/** A test of an option's value, and what it asks for in words. */
export type Rule = readonly [test: (value: any) => boolean, expected: string]

export const aFunction: Rule = [(value) => typeof value === 'function', 'a function']
export const aDuration: Rule = [(value) => typeof value === 'number' && value >= 0, 'a number, 0 or more']
export const aCount: Rule = [(value) => Number.isInteger(value) && value >= 1, 'a whole number, 1 or more']
export const aString: Rule = [(value) => typeof value === 'string', 'a string']
export const aBoolean: Rule = [(value) => typeof value === 'boolean', 'true or false']
export const oneOf = (allowed: string[]): Rule => [
  (value) => allowed.includes(value),
  `one of ${allowed.join(', ')}`,
]

/** Refuses an unknown or bad option by name. It never quotes the value, which may be a credential. */
export function checkOptions(owner: string, options: object, rules: Record<string, Rule>): void {
  for (const [name, value] of Object.entries(options)) {
    const rule = rules[name]
    if (!rule) throw new TypeError(`${owner}: unknown option "${name}"`)
    if (value !== undefined && !rule[0](value)) throw new TypeError(`${owner}: ${name} must be ${rule[1]}`)
  }
}
