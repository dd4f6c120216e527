export { viaKy } from './via-ky.ts'
