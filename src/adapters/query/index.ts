export { infiniteQueryOptions } from './infinite-query-options.ts'
export { mutationOptions } from './mutation-options.ts'
export { queryFilter } from './query-filter.ts'
export { queryKey } from './query-key.ts'
export { queryOptions } from './query-options.ts'

// These appear in inferred types, so a project that emits declarations must be able to name them.
export type { InfiniteOptions } from './infinite-query-options.ts'
export type { PageParam } from './page-params.ts'
export type { MutationOptions } from './mutation-options.ts'
export type { QueryFilter } from './query-filter.ts'
export type { QueryOptions } from './query-options.ts'
