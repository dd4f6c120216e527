import type { JsonSchema, Side } from './json-schema.ts'
import type { Awaitable } from '../awaitable.ts'
import type { Target } from '../errors.ts'
import type { Misfit, Schema } from '../schema.ts'
import type { Scope } from '../scope.ts'
import type { Bytes } from '../values/kinds.ts'
import type { QueryStyleOptions } from '../values/query-style.ts'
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
    : // Zod before 3.24. Its types are read all the same, so that the group's message about it is the only one.
      P extends { readonly _input: infer Input; readonly _output: infer Output }
      ? { input: Input; output: Output }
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
  /** Aborted when the reading must stop. Whoever calls `chunks` keeps it open, and closes it at the end. */
  readonly scope: Scope
  chunks(): Chunks
  /** The body at once, within the timeout and the cap. */
  whole(): Promise<Bytes>
  /** Rejects with the error that ends a stream, once `onError` has seen it. A mock has none. */
  readonly fail?: (error: unknown) => Promise<never>
  /** Says that `bytes` has been read, and is not needed again. */
  readonly release?: () => void
  /** Sends the request again, through all middleware, with these headers. `scope` aborts it. Not every body can be. */
  readonly resend?: ((scope: Scope, headers: Record<string, string>) => Promise<Incoming>) | false
}

/** A body that has arrived: a reply at the client, or a request at a mock. */
export interface Incoming {
  /** For its status and headers. */
  readonly response: Response
  /** The whole body. Empty for a format that streams, which reads from `source`. */
  readonly bytes: Bytes
  readonly source: BodySource
  readonly target: Target
  readonly settings: FormatSettings
  /** Set by a mock, which can read more kinds of schema than an app's bundle does. */
  readonly shapeOf?: ((schema: Schema, side?: Side) => JsonSchema | undefined) | undefined
  /** Set where a value that fails its schema is still delivered, unless this rejects. */
  readonly tolerate?: ((misfit: Misfit, incoming: Incoming) => Promise<void>) | undefined
}

/** What a call does for every format that streams. It is here, so that other apps do not bundle it. */
export interface Streaming {
  /** A server that refuses a stream may hold its body open. This resolves once the status counts, with what has come. */
  awaitRefusal(reading: Promise<void>, response: Response): Promise<unknown>
}

/** A request with its body, which `carrier` may hold instead. */
export interface Unsent {
  readonly headers: Readonly<Record<string, string>>
  readonly body?: BodyInit | null | undefined
  readonly carrier?: Request | undefined
}

/** What a `Format` is at run time. */
export interface Codec {
  /** Checks a value before `encode` and after `decode`. */
  schema?: Schema | undefined
  /** Absent when `fetch` derives it from the body. */
  contentType?: string | undefined
  accept?: string | undefined
  /** Set where the body is handed to `decode` unread. */
  streams?: Streaming | undefined
  /** Whether the body is bytes and never text. */
  binary?: boolean
  /** `isReply` is set by a mock. */
  encode(value: any, settings: FormatSettings, isReply?: true): Awaitable<BodyInit | undefined>
  decode(incoming: Incoming): unknown
  /** For a format that may write bytes or a `FormData`: runs once, before the first attempt. */
  seal?<Sent extends Unsent>(outgoing: Sent, toRequest: () => Request): Sent
  /** For a format with no schema: its value for this content. Generated mocks use it. */
  sample?: (content: string) => unknown
  /** For `defineFormat` with no `read`. */
  isWriteOnly?: boolean
  /** For `byStatus`: the codec of each status. */
  variants?: Record<number, Codec> | undefined
  /** For `withHeaders`: the codec of the body, and the schema of the headers. */
  wraps?: { codec: Codec; headers: Schema | undefined }
  /** For `ndjson` and `sse`: each kind of item, with its codec and the item that a value becomes. */
  items?: { codec: Codec; event?: string; wrap(value: unknown): unknown }[]
  /** For `ndjson` and `sse`: what ends the stream. */
  until?: string | undefined
  /** For `byEvent`: the codec of each name. */
  events?: Map<string, Codec>
  /** For `envelope`: its key. */
  envelope?: string
  /** For `form` and `multipart`: how their fields are laid out. */
  fields?: { style?: QueryStyleOptions | undefined; multipart?: MultipartOptions }
  /** For `auto`: the schema of its JSON. */
  byType?: { json: Schema | undefined }
  /** The headers that a mock sends with this value. */
  replyHeaders?(value: any): Record<string, string>
}

export interface MultipartOptions {
  /** How objects go: as `json` (the default), as `a[0][b]` or as `a[0].b`. For all fields, or by name. */
  nested?: Nesting | Record<string, Nesting>
  /** A part's content type, by its name. */
  contentTypes?: Record<string, string>
}

export type Nesting = 'json' | 'brackets' | 'dots'

/** What `undefined` stands for in `byStatus`, `withHeaders` and `byEvent`. */
export const noBody: Codec = { sample: () => undefined, encode: () => undefined, decode: () => undefined }

/** The codec that reads the bytes of a reply with this status, inside any `byStatus` and `withHeaders`. */
export function contentCodec(codec: Codec, status: number): Codec | undefined {
  const inner = codec.wraps?.codec ?? (codec.variants ? codec.variants[status] : codec)
  return !inner || inner === codec ? inner : contentCodec(inner, status)
}

export function asFormat<Input, Output = Input>(codec: Codec): Format<Input, Output> {
  return codec as unknown as Format<Input, Output>
}
