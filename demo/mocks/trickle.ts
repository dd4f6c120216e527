import { delay } from 'msw'

/** A file that arrives in pieces, so that a progress bar has something to show. */
export function trickle(file: Blob, pause: number): Response {
  const step = Math.ceil(file.size / 20)
  let sent = 0
  const body = new ReadableStream({
    async pull(controller) {
      if (sent >= file.size) return controller.close()
      await delay(pause)
      controller.enqueue(new Uint8Array(await file.slice(sent, (sent += step)).arrayBuffer()))
    },
  })
  return new Response(body, {
    headers: { 'content-type': 'application/octet-stream', 'content-length': `${file.size}` },
  })
}
