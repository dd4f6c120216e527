import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'

/** Writes all or nothing, so that a full disk leaves the earlier file whole. */
export function replaceFile(path: string, text: string): void {
  const staged = `${path}.${process.pid}.tmp`
  mkdirSync(dirname(path), { recursive: true })
  try {
    writeFileSync(staged, text)
    renameSync(staged, path)
  } finally {
    rmSync(staged, { force: true })
  }
}
