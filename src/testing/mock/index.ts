export { mock } from './mock.ts'
export { mockAll } from './mock-all.ts'
export { mockFetch } from './mock-fetch.ts'

// These appear in inferred types, so a project that emits declarations must be able to name them.
export type { Mock, MockCall } from './types.ts'
