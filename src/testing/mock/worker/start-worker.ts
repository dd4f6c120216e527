import { http, HttpResponse } from 'msw'
import { setupWorker } from 'msw/browser'
import type { SetupWorker, StartOptions } from 'msw/browser'
import { lastResortsLast } from '../run-handlers.ts'
import { findScript } from './find-script.ts'
import { remindBeforeEachFetch, workerEvent } from './stay-active.ts'

const ADVICE = 'Where no service worker can run, use mockFetch(handlers) as the fetch setting.'

/** Sends a request that only a running mock can answer. */
async function confirmMocking(worker: SetupWorker, scriptUrl: string): Promise<void> {
  const url = new URL('request-group-probe', scriptUrl).href
  worker.use(
    http.get(
      ({ request }) => request.url === url,
      () => new HttpResponse('mocked'),
    ),
  )
  const answer = await fetch(url, { cache: 'no-store' }).then(
    (response) => response.text(),
    () => '',
  )
  worker.resetHandlers()
  if (answer !== 'mocked')
    throw new Error(
      `startWorker: the worker started, but requests do not reach it. Does another service worker control this page?`,
    )
}

/**
 * Starts MSW's service worker, and resolves only once requests are really being mocked. The options are
 * those of MSW's `worker.start()`.
 *
 * @example if (import.meta.env.DEV) await startWorker(handlers)
 */
export async function startWorker(
  handlers: Readonly<Parameters<typeof setupWorker>>,
  options: StartOptions = {},
): Promise<SetupWorker> {
  if (!globalThis.navigator?.serviceWorker || !location.protocol.startsWith('http')) {
    throw new Error(
      `startWorker: service workers need a page on HTTPS or localhost, and a browser that allows them. ${ADVICE}`,
    )
  }
  const { url, source } = await findScript(options.serviceWorker?.url)
  const scope = new URL(options.serviceWorker?.options?.scope ?? new URL('.', url), location.href).href
  // MSW would reload such a page for ever.
  if (!location.href.startsWith(scope))
    throw new Error(`startWorker: this page is outside ${scope}, the scope of ${url}.`)

  const worker = setupWorker(...lastResortsLast(handlers))
  await worker.start({ ...options, serviceWorker: { ...options.serviceWorker, url } }).catch((cause) => {
    throw new Error(`startWorker: the browser did not register ${url}. ${ADVICE}`, { cause })
  })
  // After a hard reload no worker takes control, and MSW reloads the page while we wait here.
  if (!navigator.serviceWorker.controller)
    await workerEvent('controllerchange', `the worker did not take control of this page. ${ADVICE}`)
  await confirmMocking(worker, url)
  if (/PACKAGE_VERSION = ['"]2\./.test(source)) remindBeforeEachFetch(worker)
  return worker
}
