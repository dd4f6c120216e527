import type { Request } from '@playwright/test'

/** Whether a request is a `fetch` or an XHR. A beacon, a navigation, an asset or a CORS preflight is not. */
export function isCall(request: Request): boolean {
  return (
    ['fetch', 'xhr'].includes(request.resourceType()) &&
    !request.isNavigationRequest() &&
    !request.headers()['access-control-request-method']
  )
}
