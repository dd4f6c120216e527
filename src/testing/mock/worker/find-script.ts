const FILE = 'mockServiceWorker.js'

/** The script beside the page, and in each folder above it. The app's base path is one of them. */
function candidates(): string[] {
  const urls = [new URL(FILE, document.baseURI).href]
  while (new URL(urls.at(-1)!).pathname !== `/${FILE}`) urls.push(new URL(`../${FILE}`, urls.at(-1)).href)
  return urls
}

/** Finds MSW's worker script, or says how to serve it. */
export async function findScript(given: string | undefined): Promise<{ url: string; source: string }> {
  const urls = given ? [new URL(given, location.href).href] : candidates()
  for (const url of urls) {
    const response = await fetch(url, { cache: 'no-cache' }).catch(() => undefined)
    // The server of a single-page app answers a missing file with its HTML.
    if (response?.ok && response.headers.get('content-type')?.includes('script'))
      return { url, source: await response.text() }
  }
  throw new Error(
    `startWorker: no worker script at ${urls.join(' or ')}. With Vite and MSW 3, add msw({ mode: 'worker-only' }) ` +
      `from 'msw/vite' to the plugins. Otherwise run "npx msw init <your public folder>".`,
  )
}
