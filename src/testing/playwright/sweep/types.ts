import type { Locator, Page } from '@playwright/test'
import type { Client, RequestClass } from '../../../core/request/contract.ts'
import type { Fault } from '../faults.ts'
import type { Mocks } from '../route-mocks.ts'

/** The happy path. `mocks` are those of the page's own context. */
export type Flow = (page: Page, fixtures: { mocks: Mocks }) => unknown

export interface Case {
  /** The class's identity or the learned name, such as `POST /notes`. */
  endpoint: string
  fault: Fault
  /** Only for a later call: how many calls of the endpoint went through first. */
  after?: number
}

export interface NotTried extends Case {
  reason: string
}

export interface Finding extends Case {
  kind: 'crash' | 'blank' | 'stuck' | 'silent' | 'junk' | 'storm' | 'check' | StrictKind
}

/** These come only under `strict`, or from the faults `'twice'` and `'late'`. */
type StrictKind = 'doubled' | 'stale' | 'lost' | 'unclear'

/** `told` and `unharmed` pass. `unclear` asks for a look, and fails a test only under `strict`. */
export type Verdict = 'told' | 'unharmed' | 'unclear' | 'finding'

export interface SweepOptions<C = RequestClass> {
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
  faults?: readonly Fault[]
  /** The bodies of errors that are `typed()`: by status, or by a class's identity and then by status. */
  bodies?: { [status: number]: unknown; [endpoint: `${string} ${string}`]: Record<number, unknown> }
  /** What else shows that the page is busy: a selector, a text, or a function. */
  busy?: string | RegExp | ((page: Page) => Locator | boolean | Promise<boolean>)
  /** What else tells a person of a failure: a text, or a CSS selector of the element that holds it. */
  says?: string | RegExp
  /** Runs on the settled page of each case. What it throws is a finding. */
  check?: (page: Page, tried: Case) => unknown
  /** Accepts known findings: a list such as `['GET /me silent', 'GET /me crash: x is not a function']`, or a function. */
  allow?: readonly string[] | ((finding: Finding) => boolean)
  /** Milliseconds for one run of the flow, and as many again for the page to settle. Default: 30,000. */
  timeout?: number
  /** Replaces the client's base URL. Needed when that is a resolver. */
  baseUrl?: string | URL
}

export interface SweepResult {
  cases: Case[]
  outcomes: (Case & { verdict: Verdict })[]
  notTried: NotTried[]
  /** Only from a dry run, whose `cases` are those that may be tried. */
  endpoints?: string[]
  expectedSeconds?: number
}

/**
 * `Called` in a call, where `Mode` is `any`, and `Wrapped` inside a function that is written as a `Sweep`.
 *
 * Such a wrapper, as in `(api, flow, options) => …`, gets the union of all signatures' parameters, and only if they
 * have the same type parameters. This makes that union the last signature. `none` lets it fit the shorter ones.
 */
type ByUse<Mode, Called, Wrapped> = Mode extends unknown ? (0 extends 1 & Mode ? Called : Wrapped) : never

/** Runs a flow once cleanly, and then once for each endpoint that it calls and each fault. It rejects with the `findings`. */
export interface Sweep {
  /** With no group, the endpoints are the flow's own `fetch` and XHR calls. */
  <C extends RequestClass, Errors, Mode extends [] = any>(
    flow: ByUse<Mode, Flow, Client<C, Errors>>,
    ...none: never[]
  ): Promise<SweepResult>
  /** With no group, the endpoints are the flow's own `fetch` and XHR calls. */
  <C extends RequestClass, Errors, Mode extends [] = any>(
    flow: ByUse<Mode, Flow, Client<C, Errors>>,
    options: ByUse<Mode, SweepOptions | undefined, Flow>,
    ...none: never[]
  ): Promise<SweepResult>
  <C extends RequestClass, Errors, _Mode extends [] = any>(
    api: Client<C, Errors>,
    flow: Flow,
    options?: NoInfer<SweepOptions<C>>,
    ...none: never[]
  ): Promise<SweepResult>
}
