import { delay, getResponse, http } from 'msw'
import type { RequestHandler } from 'msw'

const PAUSE_MS = 60

function trickle(file: Blob): ReadableStream {
  const step = Math.ceil(file.size / 20)
  let sent = 0
  return new ReadableStream({
    async pull(controller) {
      if (sent >= file.size) return controller.close()
      await delay(PAUSE_MS)
      controller.enqueue(new Uint8Array(await file.slice(sent, (sent += step)).arrayBuffer()))
    },
  })
}

/** Each call takes a moment, and a file arrives in pieces, so that timelines and progress bars have something to show. */
export const overSlowLine = (handlers: RequestHandler[]): RequestHandler[] => [
  http.all('*/api/*', () => delay(PAUSE_MS)),
  http.get('*/api/files/:id', async ({ request }) => {
    const response = await getResponse(handlers, request)
    return response?.ok ? new Response(trickle(await response.blob()), response) : response
  }),
  ...handlers,
]
