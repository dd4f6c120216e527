export { routeMocks } from './route-mocks.ts'
export { test } from './test.ts'

export type { Mocks } from './route-mocks.ts'
export type { ReplyFault as Fault } from './faults.ts'
export type { Finding, StrictFinding, Sweep } from './sweep/signatures.ts'
