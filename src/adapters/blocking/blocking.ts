import { isAbsolute } from 'node:path'
import { pathToFileURL } from 'node:url'
import { mergeHeaders } from '../../core/call/headers.ts'
import { mergeInit } from '../../core/call/settings.ts'
import { RequestGroupError } from '../../core/errors.ts'
import { refused } from '../../core/failures.ts'
import { codecOf } from '../../core/formats/json.ts'
import type { Admitted } from '../../core/request/admitted.ts'
import { classOf } from '../../core/request/api-request.ts'
import type { HeaderSetting, RequestClass, Settings } from '../../core/request/contract.ts'
import type { AnyRequest } from '../../core/request/definition.ts'
import { identityOf } from '../../core/request/identity.ts'
import type { ErrorOf, ReplyOf, Result } from '../../core/request/reply-types.ts'
import { openChannel } from './channel.ts'
import type { Channel } from './channel.ts'
import { lineageOf } from './lineage.ts'
import { unpackError } from './messages.ts'
import type { Job } from './messages.ts'

/** The settings that can cross threads. Functions belong on the exported group. */
type PortableSettings = Pick<
  Settings,
  'headers' | 'timeout' | 'idleTimeout' | 'init' | 'maxResponseBytes'
> & {
  baseUrl?: string | URL
  retry?: false
  auth?: false
  onError?: false
  onInvalidReply?: false
}

interface Group {
  readonly requests: readonly RequestClass[]
}

/** A group's `send` and `trySend`, made synchronous. */
export interface BlockingClient<Api extends Group> {
  send<R extends AnyRequest>(
    this: void,
    request: Admitted<R, Api['requests'][number]>,
    settings?: PortableSettings,
  ): ReplyOf<R>
  trySend<R extends AnyRequest>(
    this: void,
    request: Admitted<R, Api['requests'][number]>,
    settings?: PortableSettings,
  ): Result<ReplyOf<R>, ErrorOf<R, Api>>
}

/**
 * The `settings` of a subclass. The worker knows only the member that it extends. That may be the class which has the
 * path, or one below it, as in the short form, so the worker is asked where it matters.
 */
function subclassSettings(requestClass: RequestClass, connect: () => Channel): Settings | undefined {
  const { settings } = requestClass
  const lineage = lineageOf(requestClass)
  if (lineage.every((ancestor) => ancestor.settings === settings)) return undefined
  const { data: depth } = connect().ask({ depthOf: identityOf(requestClass) }) as { data?: number }
  return lineage[depth ?? 0]?.settings === settings ? undefined : settings
}

function portableHeaders(headers: HeaderSetting): Record<string, unknown> {
  const pairs = Symbol.iterator in headers ? [...(headers as Headers)] : Object.entries(headers)
  const removed = pairs.map(([name]) => [name.toLowerCase(), undefined])
  return { ...Object.fromEntries(removed), ...mergeHeaders({}, headers) }
}

function jobFor(request: AnyRequest, connect: () => Channel, callSettings: Settings = {}): Job {
  const definition = classOf(request)
  const target = { method: definition.method, url: definition.path }
  if (!request.input) throw refused('not a request instance; send one built with new', target)
  if (codecOf(definition.response)?.streams) throw refused('a blocking client cannot read a stream', target)

  const layers = [subclassSettings(definition, connect) ?? {}, callSettings]
  const settings: Record<string, unknown> = {}
  for (const [name, value] of layers.flatMap((layer) => Object.entries(layer))) {
    if (value === undefined || name === 'headers') continue
    if (name === 'signal' || [value].flat().some((item) => typeof item === 'function')) {
      throw refused(`the ${name} setting cannot cross threads; set it on the exported group`, target)
    }
    if (name === 'init') settings.init = mergeInit(settings.init as RequestInit, value)
    else settings[name] = value instanceof URL ? value.href : value
  }
  // As a record, in which a removed header stays `undefined`, so that it also removes the group's.
  settings.headers = Object.assign({}, ...layers.map(({ headers = {} }) => portableHeaders(headers)))
  if (Object.values(settings.headers as object).some((value) => typeof value === 'function')) {
    throw refused("a header's function cannot cross threads; set it on the exported group", target)
  }
  return { identity: identityOf(definition), input: request.input, settings, target }
}

/**
 * A synchronous client, for Node scripts and config files. It runs the group that a module exports in a
 * worker thread, which never keeps the process alive.
 *
 * @example const { send } = blocking<typeof api>(new URL('./api.js', import.meta.url), 'api')
 */
export function blocking<Api extends Group>(
  moduleUrl: string | URL,
  exportName = 'default',
): BlockingClient<Api> {
  const href =
    typeof moduleUrl === 'string' && isAbsolute(moduleUrl) ? pathToFileURL(moduleUrl).href : `${moduleUrl}`
  if (!URL.canParse(href)) {
    throw new TypeError(`blocking: "${href}" is relative. Pass new URL('${href}', import.meta.url).`)
  }
  let opened: Channel | undefined
  const connect = (): Channel => (opened?.alive ? opened : (opened = openChannel(href, exportName)))

  function call(request: AnyRequest, settings?: Settings) {
    const job = jobFor(request, connect, settings)
    const channel = connect()
    let answer
    try {
      answer = channel.ask(job)
    } catch (error) {
      throw channel.alive
        ? refused(new TypeError('the input cannot cross threads', { cause: error }), job.target)
        : error
    }
    if ('thrown' in answer) throw answer.thrown
    if ('error' in answer) throw unpackError(answer.error)
    return { ok: true, data: answer.data, status: answer.status, headers: new Headers(answer.headers) }
  }

  return {
    send: (request: AnyRequest, settings?: Settings) => call(request, settings).data,
    trySend(request: AnyRequest, settings?: Settings) {
      try {
        return call(request, settings)
      } catch (error) {
        if (error instanceof RequestGroupError) return { ok: false, error }
        throw error
      }
    },
  } as BlockingClient<Api>
}
