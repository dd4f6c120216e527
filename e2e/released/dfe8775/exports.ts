// Every name that dfe8775 added to those of d880c52.
export { plain } from 'request-group'
export type { PlainError, PlainResult, ReportedError } from 'request-group'
export { fake, type Backend, type Faked } from 'request-group/mock/generate'
export type { Fault, Finding, Sweep } from 'request-group/playwright'
export { queryFilter, type QueryFilter } from 'request-group/query'
