import { dirname, relative, resolve } from 'node:path'
import { InputProblem } from '../../../testing/problem.ts'
import type { Inputs } from './inputs.ts'
import { MAX_FILE_BYTES, parseSpecFile, readSpecFile } from './read-file.ts'
import type { SpecSource } from './read-file.ts'
import { unescapeUri } from './references.ts'
import { remoteSource } from './remote.ts'

export const isUrl = (spec: string): boolean => /^https?:\/\//i.test(spec)

/** A spec on disk. Its references lead to other files, each read once, and never to the network. */
export function localSource(
  name: string,
  first = readSpecFile(resolve(name), name),
  inputs?: Inputs,
): SpecSource {
  const files = new Map([[first.path, first]])
  return {
    first,
    keyOf: (file) => relative(dirname(first.path), file.path).replaceAll('\\', '/'),
    open(address, from) {
      // Two slashes of either kind would be a network share on Windows.
      if (/^([a-z][\w+.-]+:|[/\\]{2})/i.test(unescapeUri(address))) {
        throw new InputProblem(
          'is not a local file. Nothing is fetched for a local spec: save it beside the spec',
        )
      }
      const path = resolve(dirname(from.path), unescapeUri(address))
      try {
        if (!files.has(path)) {
          inputs?.addFile(path)
          files.set(path, readSpecFile(path, relative('', path)))
        }
      } catch (error) {
        throw new InputProblem(`cannot be read: ${(error as Error).message}`)
      }
      return files.get(path)!
    },
  }
}

async function standardInput(): Promise<SpecSource> {
  const name = 'standard input'
  const chunks = []
  let size = 0
  for await (const chunk of process.stdin) {
    if ((size += chunk.length) > MAX_FILE_BYTES) throw new InputProblem(`${name}: the file is over 100 MB`)
    chunks.push(chunk)
  }
  // Its references start from the working directory.
  return localSource(name, parseSpecFile(Buffer.concat(chunks), resolve('-'), name))
}

export async function openSource(spec: string, headers: Headers, inputs?: Inputs): Promise<SpecSource> {
  if (isUrl(spec)) return remoteSource(spec, headers, inputs)
  if (spec === '-') return standardInput()
  inputs?.addFile(spec)
  return localSource(spec, undefined, inputs)
}
