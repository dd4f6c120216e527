export { mockFromSchemas } from './mock-from-schemas.ts'
