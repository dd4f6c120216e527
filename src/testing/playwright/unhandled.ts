// What is said of a call that no mock answers.
import type { BrowserContext, Route } from '@playwright/test'
import { MASK, maskShapes, maskUrl } from '../../core/masking/mask.ts'
import type { Endpoint } from '../mock/endpoint.ts'
import { leadingSegments, matchRoute } from '../mock/route.ts'

/** Long, with letters and digits, as a token is. */
const TOKEN = /(?<=\/)(?=[^/]*\d)(?=[^/]*[a-z])[^/]{20,}/gi

/** A URL without the places where a credential may be. */
function shown(url: string | URL): string {
  const { origin, pathname } = new URL(url)
  return origin + maskShapes(maskUrl(pathname), [], () => MASK).replace(TOKEN, MASK)
}

/** Says so if a call fits a mocked class on another base URL. `bases` is equal for calls that miss in the same way. */
export async function baseMismatch(
  request: Request,
  endpoints: Endpoint[],
): Promise<{ bases: string; message: string } | undefined> {
  for (const endpoint of endpoints) if (await endpoint.match(request, true)) return undefined
  const { origin, pathname } = new URL(request.url)
  const segments = pathname.split('/')
  // A path with no text of its own would fit any call.
  const telling = endpoints.filter(({ definition }) => leadingSegments(definition).some(Boolean))
  for (let length = 1; length <= segments.length; length++) {
    const base = new URL(`${origin}${segments.slice(0, length).join('/')}/`)
    const fitting = telling.find(({ definition }) => matchRoute(definition, base, request))
    if (!fitting) continue
    const [mocked, called] = [fitting.baseFor(request), base].map((url) => shown(url).replace(/\/$/, ''))
    return {
      bases: `${mocked} ${called}`,
      message:
        `${fitting.identity} is mocked at ${mocked}, but the page called it at ${called}. ` +
        'Give the group or its mocks that baseUrl.',
    }
  }
  return undefined
}

export async function unhandledError(request: Request, endpoints: Endpoint[]): Promise<Error> {
  const advice = (await baseMismatch(request, endpoints))?.message ?? 'Add a mock or a route for it.'
  return new Error(
    `No mock or route answers ${request.method} ${shown(request.url)}, and onUnhandled is 'error', so it was aborted. ${advice}`,
  )
}

/** Adds a route that is asked after all others, even those that were there before it. */
export async function routeLast(context: BrowserContext, handler: (route: Route) => unknown): Promise<void> {
  // Playwright asks the newest route first, and has no public way to add one at the other end.
  const routes = (): { handler: unknown }[] | undefined => Reflect.get(context, '_routes')
  await context.route('**/*', handler)
  const index = routes()?.findIndex((route) => route.handler === handler) ?? -1
  if (index < 0) throw new Error("onUnhandled: 'error' does not work with this version of Playwright")
  routes()!.push(...routes()!.splice(index, 1))
}
