export { devtools } from './devtools.ts'
