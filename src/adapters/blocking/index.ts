export { blocking } from './blocking.ts'
export type { BlockingClient } from './blocking.ts'
