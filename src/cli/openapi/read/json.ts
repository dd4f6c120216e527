/** An object from a spec. Nothing about its fields can be assumed. */
export type Json = Record<string, any>

export const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

export const listOf = (value: unknown): any[] => (Array.isArray(value) ? value : [])

export const entriesOf = (value: unknown): [string, any][] => (isObject(value) ? Object.entries(value) : [])

export function mapValues(object: Json, change: (value: any, key: string) => unknown): Json {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]))
}
