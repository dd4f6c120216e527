import type { Bytes } from '../values/kinds.ts'

export interface Chunks {
  read(): Promise<{ value?: Bytes | undefined }>
  cancel(): Promise<void>
}

/** A body, piece by piece. Some polyfills, such as React Native's, have no stream and give it whole. */
export function chunksOf(response: Response): Chunks {
  const { body } = response
  if (body?.getReader) return body.getReader()
  let isRead = false
  return {
    async read() {
      if (isRead) return {}
      isRead = true
      return { value: new Uint8Array(await response.arrayBuffer()) }
    },
    async cancel() {},
  }
}
