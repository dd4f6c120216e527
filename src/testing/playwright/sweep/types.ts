import type { Locator, Page } from '@playwright/test'
import type { RequestClass } from '../../../core/request/contract.ts'
import type { Fault } from '../faults.ts'
import type { Mocks } from '../route-mocks.ts'

/** The happy path. `mocks` are those of the page's own context. */
export type Flow = (page: Page, fixtures: { mocks: Mocks }) => unknown

export interface Case<F = Fault> {
  /** The class's identity or the learned name, such as `POST /notes`. */
  endpoint: string
  fault: F
  /** Only for a later call: how many calls of the endpoint went through first. */
  after?: number
}

export interface NotTried<F = Fault> extends Case<F> {
  reason: string
}

export interface Finding<F = Fault, Kind = UsualKind | StrictKind> extends Case<F> {
  kind: Kind
}

export type UsualKind = 'crash' | 'blank' | 'stuck' | 'silent' | 'junk' | 'storm' | 'check'

/** These come only under `strict`, or from the faults `'twice'` and `'late'`. */
type StrictKind = 'doubled' | 'stale' | 'lost' | 'unclear'

/** `told` and `unharmed` pass. `unclear` asks for a look, and fails a test only under `strict`. */
export type Verdict = 'told' | 'unharmed' | 'unclear' | 'finding'

export interface SweepOptions<C = RequestClass, Found extends Finding = Finding> {
  /** Adds 500, 401 where a call had a credential, later calls of each endpoint, and calls that match no class. */
  thorough?: boolean
  /** Is `thorough`, and adds second clicks, late replies, lost input and failing polls. Later releases may add to it. */
  strict?: boolean
  /** Runs the flow once, and gives and prints the cases that a sweep would try. */
  dryRun?: boolean
  /** How many runs go on at once. A real server must be able to take that. Default: 1. */
  parallel?: number
  /** Only these classes, or endpoints such as `'GET /api/notes/{id}'`. */
  only?: readonly (C | string)[]
  skip?: readonly (C | string)[]
  /** Only these faults. */
  faults?: readonly Found['fault'][]
  /** The bodies of errors that are `typed()`: by status, or by a class's identity and then by status. */
  bodies?: { [status: number]: unknown; [endpoint: `${string} ${string}`]: Record<number, unknown> }
  /** What else shows that the page is busy: a selector, a text, or a function. */
  busy?: string | RegExp | ((page: Page) => Locator | boolean | Promise<boolean>)
  /** What else tells a person of a failure: a text, or a CSS selector of the element that holds it. */
  says?: string | RegExp
  /** Runs on the settled page of each case. What it throws is a finding. */
  check?: (page: Page, tried: Case<Found['fault']>) => unknown
  /** Accepts known findings: a list such as `['GET /me silent', 'GET /me crash: x is not a function']`, or a function. */
  allow?: readonly string[] | ((finding: Found) => boolean)
  /** Milliseconds for one run of the flow, and as many again for the page to settle. Default: 30,000. */
  timeout?: number
  /** Replaces the client's base URL. Needed when that is a resolver. */
  baseUrl?: string | URL
}

export interface SweepResult<F = Fault> {
  cases: Case<F>[]
  outcomes: (Case<F> & { verdict: Verdict })[]
  notTried: NotTried<F>[]
  /** Only from a dry run, whose `cases` are those that may be tried. */
  endpoints?: string[]
  expectedSeconds?: number
}
