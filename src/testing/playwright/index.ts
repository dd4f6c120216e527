export { routeMocks } from './route-mocks.ts'
export { test } from './test.ts'

export type { Mocks } from './route-mocks.ts'
export type { Fault } from './faults.ts'
export type { Finding, Sweep } from './sweep/types.ts'
