export type { ImportConfig as OpenApiConfig } from '../commands/import-config.ts'
export { openapi } from './plugin.ts'
