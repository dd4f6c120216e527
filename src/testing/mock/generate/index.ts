export { fake } from './fake.ts'
export { mockFromSchemas } from './mock-from-schemas.ts'

// These appear in inferred types, so a project that emits declarations must be able to name them.
export type { Faked } from './fake.ts'
export type { Backend } from './stateful/types.ts'
