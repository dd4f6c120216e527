import type { Awaitable } from '../awaitable.ts'
import type { Target } from '../errors.ts'
import type { Schema } from '../schema.ts'
import type { Scope } from '../scope.ts'
import type { Chunks } from './chunks.ts'

/** How a body looks on the wire, in both directions. Its writer gives `Input`; its reader gets `Output`. */
export interface Format<Input = unknown, Output = Input> {
  /** Carries the types. It does not exist at run time. */
  readonly '~format': { readonly input: Input; readonly output: Output }
}

/** What `body`, `response` and `errors` take: a schema, meaning JSON, or a format. */
export type Payload = Schema | Format

type TypesOf<P> = P extends { readonly '~standard': { readonly types?: infer Types } }
  ? NonNullable<Types>
  : P extends { readonly '~format': infer Types }
    ? Types
    : never

/** The type that the writer of a payload gives. */
export type WireType<P> = TypesOf<P> extends { readonly input: infer Input } ? Input : never
/** The type that the reader of a payload gets. */
export type ReadType<P> = TypesOf<P> extends { readonly output: infer Output } ? Output : never

/** The settings that formats read. */
export interface FormatSettings {
  parseJson?: ((text: string) => unknown) | undefined
  stringifyJson?: ((value: unknown) => string | undefined) | undefined
}

/** Where a format that streams gets its body. */
export interface BodySource {
  /** Aborted when the reading must stop. Whoever calls `chunks` closes it at the end. */
  readonly scope: Scope
  chunks(): Chunks
  /** The body at once, within the timeout and the cap. */
  whole(): Promise<Uint8Array<ArrayBuffer>>
  /** Sends the request again, through all middleware, with these headers. Absent where that cannot be done. */
  readonly reconnect?: ((headers: Record<string, string>) => Promise<Incoming>) | undefined
}

/** A body that has arrived: a reply at the client, or a request at a mock. */
export interface Incoming {
  /** For its status and headers. */
  readonly response: Response
  /** The whole body. Empty for a format that streams, which reads from `source`. */
  readonly bytes: Uint8Array<ArrayBuffer>
  readonly source: BodySource
  readonly target: Target
  readonly settings: FormatSettings
}

/** What a `Format` is at run time. */
export interface Codec {
  /** Checks a value before `encode` and after `decode`. */
  schema?: Schema | undefined
  /** Absent when `fetch` derives it from the body. */
  contentType?: string | undefined
  accept?: string | undefined
  /** Whether the body is handed to `decode` unread. */
  streams?: boolean
  /** Whether the body is bytes and never text. */
  binary?: boolean
  /** `isReply` is set by a mock. */
  encode(value: any, settings: FormatSettings, isReply?: true): Awaitable<BodyInit | undefined>
  decode(incoming: Incoming): unknown
  /** For a format with no schema: its value for this content. Generated mocks use it. */
  sample?: (content: string) => unknown
  /** For `byStatus`: the codec of each status. */
  variants?: Record<number, Codec>
  /** For `ndjson` and `sse`: the codec of one item, and the item that a value becomes. */
  item?: { codec: Codec; wrap(value: unknown): unknown }
}

export function asFormat<Input, Output = Input>(codec: Codec): Format<Input, Output> {
  return codec as unknown as Format<Input, Output>
}
