// The bytes of uploaded files. Records have only a note of each.
import { isBinary, isBlob, isPlain } from '../../../../../core/values/kinds.ts'
import type { Bytes } from '../../../../../core/values/kinds.ts'
import type { Path } from '../../overlay.ts'
import type { FileNote } from './store.ts'

export interface Upload {
  name: string
  type: string
  size: number
  /** A call cannot wait, so its files have been read. One from `start` has not, and is never written to storage. */
  content: Bytes | Blob
}

export class Files {
  readonly contents = new Map<string, Upload['content']>()

  keep({ name, type, content }: Upload, id = crypto.getRandomValues(new Uint32Array(2)).join('')): FileNote {
    this.contents.set(id, content)
    return { id, name, type }
  }

  forgetUploads(): void {
    for (const [id, content] of this.contents) if (ArrayBuffer.isView(content)) this.contents.delete(id)
  }
}

export const uploadOf = (blob: Blob, content: Upload['content'] = blob): Upload => ({
  name: (blob as File).name ?? 'blob',
  type: blob.type,
  size: blob.size,
  content,
})

/** The files in a value, each with its place. */
export function filesIn(value: unknown, path: Path = []): [path: Path, file: Blob | BufferSource][] {
  if (isBinary(value)) return [[path, value]]
  const entries = isPlain(value) || Array.isArray(value) ? Object.entries(value) : []
  return entries.flatMap(([key, inner]) => filesIn(inner, [...path, key]))
}

/** Reads each file of a body. `type` is the request's own, for a body that is one file. */
export async function readUploads(body: unknown, type: string): Promise<Map<unknown, Upload>> {
  const entries = filesIn(body).map(async ([path, file]) => {
    const blob = isBlob(file) ? file : new Blob([file], { type: path.length === 0 ? type : '' })
    return [file, uploadOf(blob, new Uint8Array(await blob.arrayBuffer()))] as const
  })
  return new Map(await Promise.all(entries))
}
