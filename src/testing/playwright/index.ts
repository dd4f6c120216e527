export { routeMocks } from './route-mocks.ts'
export { test } from './test.ts'

export type { Mocks } from './route-mocks.ts'
