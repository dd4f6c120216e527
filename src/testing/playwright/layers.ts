// The handlers of a test and its `mocks.fail`s, nearest first. MSW is loaded only where there is a handler.
import type { Endpoint } from '../mock/endpoint.ts'
import type { RequestHandler } from '../mock/msw-types.ts'
import type { Extras } from '../mock/run-handlers.ts'

/** What `mocks.fail` puts ahead of the handlers. */
export interface Failure {
  '~endpoint': Endpoint
  /** Whether this call gets the fault. It is asked once a call. */
  takes(request: Request): Promise<boolean>
  /** `clean` asks the layers behind it, or else the real server. */
  answer(clean: () => Promise<Response>): Promise<Response>
}

export type Layer = RequestHandler | Failure

export const isHandler = (layer: Layer): layer is RequestHandler => !('takes' in layer)

const isLastResort = (layer: Layer): boolean => !!(layer as Extras).isLastResort

async function askHandlers(handlers: RequestHandler[], request: Request) {
  if (handlers.length === 0) return undefined
  const { runHandlers } = await import('../mock/run-handlers.ts')
  return runHandlers(handlers, request)
}

/** The first reply, `'passthrough'` if a handler asks for the real network, or `undefined` if none answers. */
export async function askLayers(
  layers: Layer[],
  request: Request,
  askServer: (isPassthrough: boolean) => Promise<Response>,
): Promise<Response | 'passthrough' | undefined> {
  const failure = layers.find((layer): layer is Failure => !isHandler(layer))
  if (!failure) return askHandlers(layers.filter(isHandler), request)
  const index = layers.indexOf(failure)
  const ahead = layers.slice(0, index).filter(isHandler)
  const behind = [...ahead.filter(isLastResort), ...layers.slice(index + 1)]
  const early = await askHandlers(
    ahead.filter((handler) => !isLastResort(handler)),
    request,
  )
  if (early) return early
  if (!(await failure.takes(request))) return askLayers(behind, request, askServer)
  return failure.answer(async () => {
    const response = await askLayers(behind, request, askServer)
    return response instanceof Response ? response : askServer(response === 'passthrough')
  })
}
