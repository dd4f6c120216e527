// The sweep as a test sees it. Only a strict sweep has the types of its own faults and findings, so a program that
// handles each kind of the others is complete.
import type { Client, RequestClass } from '../../../core/request/contract.ts'
import type { ReplyFault } from '../faults.ts'
import type { Finding as AnyFinding, Flow, SweepOptions, SweepResult, UsualKind } from './types.ts'

/** One thing that a sweep found wrong: the endpoint, the fault that it got, and the kind of harm. */
export type Finding = AnyFinding<ReplyFault, UsualKind>

/** A finding under `strict`, or of the faults `'twice'` and `'late'`. Later releases may add kinds. */
export type StrictFinding = AnyFinding

type Options<C = RequestClass> = SweepOptions<C, Finding>
type Result = SweepResult<ReplyFault>

type NotStrict = { strict?: false }
type StrictOptions<C = RequestClass> = SweepOptions<C> &
  ({ strict: true } | Required<Pick<SweepOptions, 'faults'>>)

export type SweepDefaults = Omit<Options, 'faults'> & Pick<SweepOptions, 'faults'>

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
  ): Promise<Result>
  <C extends RequestClass, Errors, Mode extends [] = any>(
    flow: ByUse<Mode, Flow, Client<C, Errors>>,
    options: ByUse<Mode, (Options & NotStrict) | undefined, Flow>,
    ...none: never[]
  ): Promise<Result>
  <C extends RequestClass, Errors, Mode extends [] = any>(
    api: Client<C, Errors>,
    flow: Flow,
    options?: NoInfer<ByUse<Mode, Options<C> & NotStrict, Options<C>>>,
    ...none: never[]
  ): Promise<Result>
  <C extends RequestClass, Errors, Mode extends [] = any>(
    flow: ByUse<Mode, Flow, Client<C, Errors>>,
    options: ByUse<Mode, StrictOptions, Flow>,
    ...none: never[]
  ): Promise<SweepResult>
  <C extends RequestClass, Errors, Mode extends [] = any>(
    api: Client<C, Errors>,
    flow: Flow,
    options: NoInfer<ByUse<Mode, StrictOptions<C>, Options<C>>>,
    ...none: never[]
  ): Promise<SweepResult>
  // These take a `strict` that is only known to be a boolean.
  <C extends RequestClass, Errors, Mode extends [] = any>(
    flow: ByUse<Mode, Flow, Client<C, Errors>>,
    options: ByUse<Mode, Options | undefined, Flow>,
    ...none: never[]
  ): Promise<Result>
  <C extends RequestClass, Errors, _Mode extends [] = any>(
    api: Client<C, Errors>,
    flow: Flow,
    options?: NoInfer<Options<C>>,
    ...none: never[]
  ): Promise<Result>
}
