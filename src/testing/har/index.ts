export { mockFromHar } from './mock-from-har.ts'
