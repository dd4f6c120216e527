import type { SetupWorker } from 'msw/browser'

const PATIENCE_MS = 10_000

/** Resolves at the first event of the worker container that passes `test`, and rejects if none comes. */
export function workerEvent(
  type: string,
  problem: string,
  test: (event: any) => boolean = () => true,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const listening = new AbortController()
    const settle = (finish: () => void): void => {
      clearTimeout(timer)
      listening.abort()
      finish()
    }
    const timer = setTimeout(() => settle(() => reject(new Error(`startWorker: ${problem}`))), PATIENCE_MS)
    navigator.serviceWorker.addEventListener(type, (event) => test(event) && settle(resolve), listening)
  })
}

/**
 * The worker of MSW 2 forgets its pages when the browser stops it for being idle, and then lets every call
 * through to the network. So each `fetch` first reminds it. MSW 3 remembers by itself.
 */
export function remindBeforeEachFetch(worker: SetupWorker): void {
  const { fetch } = globalThis
  const stop = worker.stop.bind(worker)
  let isRunning = true

  globalThis.fetch = async function fetchOnceMocked(...args) {
    if (isRunning) {
      navigator.serviceWorker.controller?.postMessage('MOCK_ACTIVATE')
      await workerEvent(
        'message',
        'the service worker no longer answers',
        ({ data }) => data?.type === 'MOCKING_ENABLED',
      )
    }
    return fetch(...args)
  }
  worker.stop = () => {
    isRunning = false
    return stop()
  }
}
