import { declaredError } from '../../../core/call/status-error.ts'
import { checkOptions } from '../../../core/check-options.ts'
import type { Codec, Payload, WireType } from '../../../core/formats/format.ts'
import { codecOf } from '../../../core/formats/json.ts'
import type { RequestClass } from '../../../core/request/contract.ts'
import { identityOf } from '../../../core/request/identity.ts'
import type { DeclaredErrors, StatusRange } from '../../../core/request/reply-types.ts'
import type { ErrorByStatus } from '../types.ts'
import { appSamplerOf, samplerFor } from './sampler.ts'
import { atOnce } from './steps.ts'

/** A stream's items come as a list. */
type Listed<Value> = [Extract<Value, AsyncIterable<unknown>>] extends [never]
  ? Value
  : Value extends AsyncIterable<infer Item>
    ? Value extends ReadableStream
      ? Value
      : Item[]
    : never

type ErrorsOf<Class> = ErrorByStatus<DeclaredErrors<Class, {}>>

/** What `fake` gives. */
export type Faked<Subject, Status = undefined> = Subject extends Payload
  ? Listed<WireType<Subject>>
  : Status extends keyof ErrorsOf<Subject>
    ? ErrorsOf<Subject>[Status]
    : Subject extends { response: infer Response }
      ? Listed<WireType<Response>>
      : undefined

export type Overrides<Value> = Value extends Date | Blob | Uint8Array | ArrayBuffer
  ? Value
  : Value extends readonly (infer Item)[]
    ? readonly Overrides<Item>[]
    : Value extends object
      ? { [Name in keyof Value]?: Overrides<Value[Name]> | Extract<Value[Name], undefined> }
      : Value

interface FakeOptions<Status> {
  /** Another seed gives another value. Default: 1. */
  seed?: number
  /** For a class: its error with this status, in place of its reply. */
  status?: Status
}

function codecFor(subject: RequestClass, status: number | undefined): Codec | undefined {
  const success = codecOf(subject.response)
  if (status === undefined || status < 300 || success?.variants?.[status]) return success
  const codec = declaredError(subject, undefined, status)
  if (codec) return codec
  throw new TypeError(`it declares no body for ${status}; for an error of the group, pass its schema`)
}

/**
 * One valid value: of a class's reply, of its error with a `status`, or of a schema. The same arguments give the same
 * value, and other overrides give another id. In `overrides`, objects merge, lists replace, and a discriminator picks its branch.
 *
 * @example mock(api, GetUser, fake(GetUser, { name: 'Ada' }))
 */
export function fake<
  Subject extends RequestClass | Payload,
  Status extends keyof ErrorsOf<Subject> | StatusRange<2> | undefined = undefined,
>(
  subject: Subject,
  overrides?: NoInfer<Overrides<Faked<Subject, Status>>>,
  options?: FakeOptions<Status>,
): Faked<Subject, Status>
export function fake(subject: any, overrides?: unknown, options: FakeOptions<any> = {}): unknown {
  checkOptions('fake', options, {
    seed: [Number.isFinite, 'a number'],
    status: [Number.isInteger, 'a status'],
  })
  const { seed = 1, status } = options
  // ArkType's schemas are functions too.
  const isClass = typeof subject === 'function' && !subject['~standard'] && typeof subject.path === 'string'
  if (!isClass && !subject?.['~standard'] && !subject?.decode)
    throw new TypeError('fake takes a request class or a schema')
  if (!isClass && status !== undefined) throw new TypeError('fake: status needs a request class')

  try {
    const codec = isClass ? codecFor(subject, status) : codecOf(subject as Payload)
    const sample = samplerFor(codec, status >= 400 ? status : undefined, appSamplerOf)
    if (typeof sample === 'string') throw new TypeError(sample)
    const value = codec?.variants?.[status] && !codec.wraps ? { status, ...(overrides as object) } : overrides
    return atOnce(sample(`${seed}`, {}, { value, isBinding: true, isFirst: seed === 1 }))
  } catch (cause) {
    throw new TypeError(`fake${isClass ? ` of ${identityOf(subject)}` : ''}: ${(cause as Error).message}`, {
      cause,
    })
  }
}
